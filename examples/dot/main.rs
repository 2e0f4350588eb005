//! Draws a value: `cargo run --example dot | dot -Tsvg > value.svg`. The tutorial explains `draw.rs`.

mod draw;

use polytypic::prelude::*;

#[derive(Repr)]
enum Expr {
    Num(i64),
    Text(&'static str),
    Add(Box<Expr>, Box<Expr>),
    Call {
        name: &'static str,
        args: Vec<Expr>,
        #[polytypic(ignore)]
        line: u32,
    },
}

fn sample() -> Expr {
    let sum = Expr::Add(Box::new(Expr::Num(1)), Box::new(Expr::Num(2)));
    Expr::Call { name: "print", args: vec![Expr::Text("a \"sum\" &\n"), sum], line: 7 }
}

fn main() {
    print!("{}", draw::dot(&sample()));
}

#[test]
fn each_field_is_drawn_and_labels_are_escaped() {
    let graph = draw::dot(&sample());
    assert!(graph.contains(r#"[label="\"a \\\"sum\\\" &amp;\\n\"" shape=box]"#), "{graph}");
    assert_eq!((graph.matches("shape=").count(), graph.matches("->").count()), (10, 9));
    assert!(graph.contains(" args") && !graph.contains(" line"));
}

#[test]
fn the_tutorial_shows_the_source_as_it_is() {
    assert!(include_str!("../../docs/tutorial.md").contains(include_str!("draw.rs")));
}
