//! The statements that the check and the benchmark run on.

use sqlparser::ast::Statement;
use sqlparser::dialect::dialect_from_str;
use sqlparser::parser::Parser;

const DIALECTS: &[&str] =
    &["generic", "postgresql", "duckdb", "bigquery", "snowflake", "clickhouse", "mssql"];

pub fn statements() -> Vec<Statement> {
    include_str!("statements.sql").lines().filter(|line| !line.starts_with("--")).map(parse).collect()
}

fn parse(sql: &str) -> Statement {
    let mut dialects = DIALECTS.iter().filter_map(dialect_from_str);
    let parsed = dialects.find_map(|dialect| Parser::parse_sql(&*dialect, sql).ok()?.pop());
    parsed.unwrap_or_else(|| panic!("no dialect accepts: {sql}"))
}
