//! Interning, against `hashconsing`. Each side gives the number of distinct nodes.

use hashconsing::{HConsed, HConsign, HashConsign};
use polytypic::arena::Arena;

use crate::expr::{Expr, ExprF, NODES, Seed};
use crate::support::{compare, is_wanted};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Num(u64),
    Neg(HConsed<Node>),
    Add(HConsed<Node>, HConsed<Node>),
    Mul(HConsed<Node>, HConsed<Node>),
}

fn grow(seed: Seed, table: &mut HConsign<Node>) -> HConsed<Node> {
    let node = match seed.grow() {
        ExprF::Num(n) => Node::Num(n),
        ExprF::Neg(a) => Node::Neg(grow(a, table)),
        ExprF::Add(a, b) => Node::Add(grow(a, table), grow(b, table)),
        ExprF::Mul(a, b) => Node::Mul(grow(a, table), grow(b, table)),
    };
    table.mk(node)
}

fn insert(expr: &Expr, table: &mut HConsign<Node>) -> HConsed<Node> {
    let node = match expr {
        Expr::Num(n) => Node::Num(*n),
        Expr::Neg(a) => Node::Neg(insert(a, table)),
        Expr::Add(a, b) => Node::Add(insert(a, table), insert(b, table)),
        Expr::Mul(a, b) => Node::Mul(insert(a, table), insert(b, table)),
    };
    table.mk(node)
}

/// A count, with what is to be dropped when the time is taken.
struct Counted(usize, #[expect(dead_code)] Box<dyn Send>);

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

fn ours(fill: impl FnOnce(&mut Arena<Expr>)) -> Counted {
    let mut arena = Arena::new();
    fill(&mut arena);
    Counted(arena.len(), Box::new(arena))
}

fn theirs(fill: impl FnOnce(&mut HConsign<Node>) -> HConsed<Node>) -> Counted {
    let mut table = HConsign::empty();
    let root = fill(&mut table);
    Counted(table.len(), Box::new((table, root)))
}

pub fn run() {
    for (nodes, values) in [(NODES, 1_000_000_000), (NODES, 100), (10_000, 100), (10_000, 2)] {
        let name = |work| format!("interning by {work}, {nodes} nodes, {values} leaves");
        let seed = Seed::new(nodes, values, 0);
        compare(
            &name("build"),
            || seed,
            |seed| ours(|arena| _ = seed.in_arena(arena)),
            |seed| theirs(|table| grow(seed, table)),
        );
        if is_wanted(&name("insert")) {
            let tree = seed.on_boxes();
            compare(
                &name("insert"),
                || &tree,
                |tree| ours(|arena| _ = arena.insert(tree)),
                |tree| theirs(|table| insert(tree, table)),
            );
        }
    }
}
