//! The parallel fold where all the branching is in a member that it does not share out.

use polytypic::Same;
use polytypic::deep::Deep;
use polytypic::parallel::*;
use polytypic::prelude::*;

use crate::support::{Random, compare, is_wanted};

#[polytypic::module(family = Ast)]
mod ast {
    pub enum Expr {
        Num(u64),
    }
    pub enum Stmt {
        Eval(Expr),
        Then(Box<Stmt>, Box<Stmt>),
        Block(Vec<Stmt>),
    }
}
use ast::{Expr, ExprF, Stmt, StmtF};

fn bushy(leaves: usize, random: &mut Random) -> Stmt {
    if leaves == 1 {
        return Stmt::Eval(Expr::Num(random.below(100) as u64));
    }
    let left = 1 + random.below(leaves - 1);
    Stmt::Then(bushy(left, random).into(), bushy(leaves - left, random).into())
}

fn list(leaves: usize, random: &mut Random) -> Stmt {
    (1..leaves).fold(bushy(1, random), |rest, _| Stmt::Then(bushy(1, random).into(), rest.into()))
}

fn block(leaves: usize, random: &mut Random) -> Stmt {
    Stmt::Block((0..leaves).map(|_| bushy(1, random)).collect())
}

pub fn run() {
    for (shape, make) in
        [("trees", bushy as fn(usize, &mut Random) -> Stmt), ("lists", list), ("blocks", block)]
    {
        for leaves in [10, 1_000, 10_000, 600_000] {
            let name = format!("par_cata_with / cata_with, {shape} of {leaves}");
            if is_wanted(&name) {
                let random = &mut Random(7);
                let forest = Vec::from_iter((0..600_000 / leaves).map(|_| Deep::new(make(leaves, random))));
                let algebra = || {
                    Stmt::algebra::<Same<u64>, _>().on::<Expr>(|ExprF::Num(n)| *n).on::<Stmt>(|layer| {
                        match layer {
                            StmtF::Eval(value) => value,
                            StmtF::Then(first, second) => first ^ second,
                            StmtF::Block(lines) => lines.iter().sum(),
                        }
                    })
                };
                compare(
                    &name,
                    || forest.iter(),
                    |trees| Vec::from_iter(trees.map(|tree| tree.par_cata_with::<Expr, _>(algebra))),
                    |trees| Vec::from_iter(trees.map(|tree| tree.cata_with(algebra()))),
                );
            }
        }
    }
}
