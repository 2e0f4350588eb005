use polytypic::arena::*;
use polytypic::deep::DeepClone;
use polytypic::frunk::HList;
use polytypic::prelude::*;

#[polytypic::module]
mod ast {
    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        Num(i64),
        Block(Vec<Stmt>, Box<Expr>),
    }
    #[derive(Clone, Debug, PartialEq)]
    pub enum Stmt {
        Skip(i64),
        Print(Expr),
    }
}
use ast::*;

fn program() -> Expr {
    Expr::Block(
        vec![Stmt::Print(Expr::Num(7)), Stmt::Skip(7), Stmt::Print(Expr::Num(7))],
        Expr::Num(1).into(),
    )
}

#[test]
fn one_closure_gets_the_other_members_as_layers() {
    let (mut arena, mut calls) = (Arena::<Stmt>::new(), 0);
    let root = arena.insert(&program());
    let mut total = |layer: polytypic::Layer<'_, Expr, i64>| {
        calls += 1;
        match layer {
            ExprF::Num(n) => *n,
            ExprF::Block(lines, last) => {
                last + lines
                    .iter()
                    .map(|line| if let StmtF::Print(value) = **line { value } else { 0 })
                    .sum::<i64>()
            }
        }
    };
    assert_eq!(
        (arena.len(), arena.cata(root, &mut total), Memo::new().cata(&arena, root, &mut total)),
        (5, 15, 15)
    );
    assert_eq!(calls, 6);
}

#[test]
fn each_member_can_have_its_own_result() {
    let (mut arena, mut memo, prints) = (Arena::<Expr>::new(), Memo::new(), std::cell::Cell::new(0));
    let root = arena.insert(&program());
    let algebra = || {
        Expr::algebra::<HList![String, Option<String>], _>()
            .on::<Expr>(|layer| match layer {
                ExprF::Num(n) => n.to_string(),
                ExprF::Block(lines, last) => String::from_iter(lines.into_iter().flatten()) + &last,
            })
            .on::<Stmt>(|layer| {
                if let StmtF::Print(text) = layer {
                    Some(text).inspect(|_| prints.set(prints.get() + 1))
                } else {
                    None
                }
            })
    };
    assert_eq!((arena.cata_with(root, algebra()), prints.take()), ("771".to_owned(), 1));
    assert_eq!([(); 2].map(|()| memo.cata_with(&arena, root, algebra())), ["771", "771"]);
    let (print, uses) = arena.uses_of::<Stmt>(root).next().unwrap();
    assert_eq!((memo.get(print), uses, prints.get()), (Some(&Some("7".to_owned())), 2, 1));
}

#[test]
fn queries_go_through_other_members() {
    let mut arena = Arena::<Expr>::new();
    let (root, seven, one) =
        (arena.insert(&program()), arena.build(ExprF::Num(7)), arena.build(ExprF::Num(1)));
    assert!(arena.children(root).eq([seven, seven, one]));
    assert!(arena.uses(root).eq([(seven, 2), (one, 1), (root, 0)]));
    assert!(
        arena.descendants_of::<Stmt>(root).map(|line| arena.constructor_name(line)).eq(["Print", "Skip"])
    );
}

#[test]
fn any_member_can_be_built_unfolded_rewritten_and_retained() {
    let mut arena = Arena::<Expr>::new();
    let count = Expr::coalgebra::<HList![i64, i64], _>().on::<Expr>(ExprF::Num).on::<Stmt>(StmtF::Print);
    let mut print = arena.ana_with::<Stmt, _>(7, count);
    let seven = arena.build(ExprF::Num(7));
    assert_eq!(arena.build_of::<Stmt>(StmtF::Print(seven)), print);

    let root = arena.insert(&program());
    let mut quiet = arena
        .replace_up(root, |arena, line: Id<Stmt>, _| (line == print).then(|| arena.insert(&Stmt::Skip(7))));
    arena.retain([quiet.as_mut(), print.as_mut()]);
    assert_eq!(arena.extract(quiet), Expr::Block(vec![Stmt::Skip(7); 3], Expr::Num(1).into()));
    assert_eq!((arena.extract(print), arena.len()), (Stmt::Print(Expr::Num(7)), 5));
}

#[test]
fn generic_code_needs_only_the_named_bounds() {
    fn distinct<T: Intern + DeepClone>(value: &T) -> (usize, T) {
        let (mut arena, mut calls) = (Arena::<T>::new(), 0);
        let root = arena.insert(value);
        arena.cata(root, |_| calls += 1);
        (calls, arena.extract(root))
    }
    assert_eq!(distinct(&program()), (3, program()));
}
