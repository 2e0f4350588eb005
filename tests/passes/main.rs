//! `polytypic::passes`, paths, and the order of `deep::cmp`.

mod annotation;
#[path = "../support/by_hand.rs"]
#[allow(dead_code, reason = "its faults are for the laws")]
mod by_hand;
mod context;
mod conversion;
mod direct;
mod folds;
mod leaves;
mod order;
mod paths;
mod zipper;

use syntax::*;

#[polytypic::module]
mod syntax {
    use std::collections::BTreeMap;

    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        #[polytypic(var)]
        Var(char),
        Num(i64),
        Call {
            name: &'static str,
            args: Vec<Expr>,
        },
        Record(BTreeMap<&'static str, Expr>),
        Block(Box<Block>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Block {
        pub body: Vec<Stmt>,
        pub result: Option<Expr>,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Stmt {
        Let { name: char, value: Expr },
        Switch(Vec<(i64, Expr)>),
    }
}

fn call(args: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Call { name: "f", args: args.into_iter().collect() }
}

fn block(lets: impl IntoIterator<Item = (char, Expr)>, result: Expr) -> Expr {
    let body = lets.into_iter().map(|(name, value)| Stmt::Let { name, value }).collect();
    Expr::Block(Box::new(Block { body, result: Some(result) }))
}

#[derive(polytypic::Repr, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Plan {
    Scan(u8),
    Union(std::sync::Arc<Plan>, std::sync::Arc<Plan>),
}

/// 2^`height` scans, in `height + 1` nodes.
fn doubled(height: usize, table: u8) -> std::sync::Arc<Plan> {
    (0..height).fold(Plan::Scan(table).into(), |half, _| Plan::Union(half.clone(), half).into())
}
