//! A family as a language of egg.
#![cfg(feature = "egg")]

use std::collections::HashMap;
use std::sync::Arc;

use polytypic::Term;
use polytypic::deep::{self, Deep};
use polytypic::egraph::egg::{AstSize, EGraph, Extractor, Id, Language, RecExpr, Rewrite, Runner, Searcher};
use polytypic::egraph::*;

#[polytypic::module]
mod ast {
    use std::collections::HashMap;
    use std::sync::Arc;

    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        Num(i64, #[polytypic(ignore)] f32),
        Add(Arc<Expr>, Arc<Expr>),
        Block(Vec<Stmt>),
        Record(HashMap<u8, Expr>),
    }
    #[derive(Clone, Debug, PartialEq)]
    pub enum Stmt {
        Print(Expr),
        Twice(Box<Stmt>),
    }
}
use ast::*;

type Lang = Node<Expr>;
type Pattern<T = Expr> = Term<T, char>;

fn num(n: i64) -> Expr {
    Expr::Num(n, 0.0)
}

fn add(left: Expr, right: Expr) -> Expr {
    Expr::Add(left.into(), right.into())
}

fn plus(left: Pattern, right: Pattern) -> Pattern {
    Term::new(ExprF::Add(left, right))
}

fn x() -> Pattern {
    Term::var('x')
}

fn best(value: &Expr, rules: &[Rewrite<Lang, ()>]) -> Expr {
    let runner = Runner::default().with_explanations_enabled().with_expr(&Lang::to_expr(value)).run(rules);
    Lang::to_value(&Extractor::new(&runner.egraph, AstSize).find_best(runner.roots[0]).1).unwrap()
}

#[test]
fn rules_of_each_member_work_through_the_others_and_past_ignored_fields() {
    let print = |value| Term::<Stmt, char>::new(StmtF::Print(value));
    let rules = [
        Lang::rule("zero", plus(x(), Term::from_value(&num(0))), x()).unwrap(),
        Lang::rule("twice", Term::new(StmtF::Twice(print(x()))), print(x())).unwrap(),
    ];
    let line = Stmt::Twice(Stmt::Print(add(num(1), Expr::Num(0, 9.0))).into());
    assert_eq!(best(&Expr::Block(vec![line]), &rules), Expr::Block(vec![Stmt::Print(num(1))]));
}

#[test]
fn a_left_side_that_is_a_variable_matches_its_own_member_only() {
    let rules = [Lang::rule::<_, ()>("pad", x(), plus(x(), Term::from_value(&num(0)))).unwrap()];
    let value = Expr::Block(vec![Stmt::Print(num(1))]);
    let graph = Runner::default().with_iter_limit(2).with_expr(&Lang::to_expr(&value)).run(&rules).egraph;
    let members =
        |class: &egg::EClass<Lang, ()>| Vec::from_iter(class.iter().map(|node| node.inspect().is_some()));
    assert!(
        graph
            .classes()
            .map(members)
            .all(|members| members == [false] || members.iter().all(|&is_expr| is_expr))
    );
    assert!(graph.classes().any(|class| class.len() > 1));
}

#[test]
fn the_children_of_maps_are_paired_by_key() {
    let pattern = |wanted| {
        Term::new(ExprF::Record(
            (0..20).map(|key| (key, Term::var(if key == wanted { 'x' } else { char::from(key) }))).collect(),
        ))
    };
    for wanted in 0..20 {
        let record = Expr::Record((0..20).map(|key| (key, num(key.into()))).collect::<HashMap<_, _>>());
        assert_eq!(best(&record, &[Lang::rule("pick", pattern(wanted), x()).unwrap()]), num(wanted.into()));
    }
}

#[test]
fn a_large_class_is_searched_by_the_order_of_its_nodes() {
    let mut graph = EGraph::<Lang, ()>::default();
    let values = (0..60).flat_map(|n| {
        [num(n), add(num(n + 100), num(n % 3 + 200)), Expr::Block(vec![Stmt::Print(num(7)); n as usize % 5])]
    });
    let classes = Vec::from_iter(values.map(|value| graph.add_expr(&Lang::to_expr(&value))));
    classes.iter().for_each(|&class| _ = graph.union(classes[0], class));
    graph.rebuild();
    let matches = |pattern: Pattern| Lang::pattern(&pattern).n_matches(&graph);
    assert_eq!(
        [matches(Term::from_value(&num(31))), matches(plus(x(), Term::from_value(&num(201))))],
        [1, 20]
    );
    assert_eq!(matches(Term::new(ExprF::Block(vec![Term::var('x'), Term::var('y')]))), 1);
}

#[test]
fn a_guard_reads_the_classes_of_variables() {
    let var = Lang::var(&x());
    let is_even = move |graph: &mut EGraph<Lang, ()>, _, bound: &egg::Subst| {
        graph[bound[var]].iter().any(|node| matches!(node.inspect(), Some(ExprF::Num(n, _)) if n % 2 == 0))
    };
    let rules = [Lang::guarded("even", plus(x(), x()), x(), is_even).unwrap()];
    assert_eq!([2, 3].map(|n| best(&add(num(n), num(n)), &rules)), [num(2), add(num(3), num(3))]);
}

#[test]
fn mistakes_are_errors_that_say_what_is_wrong() {
    let unbound = Lang::rule::<_, ()>("bad", x(), Term::var('y')).unwrap_err();
    assert_eq!(
        unbound.to_string(),
        "the right side of the rule `bad` has the variable `_('y')`, which its left side does not bind"
    );

    let error = |nodes: Vec<Lang>| Lang::to_value::<Expr>(&RecExpr::from(nodes)).unwrap_err().to_string();
    let (first, one) = (Id::from(0), Lang::build(ExprF::Num(1, 0.0)));
    let stranger = "is a `egraph::ast::Stmt`, where a `egraph::ast::Expr` is needed";
    assert_eq!(error(vec![]), "the expression is empty");
    assert_eq!(
        error(vec![Lang::build(ExprF::Add(first, first))]),
        "node 0 of the expression has a child that does not come before it"
    );
    let print = Lang::build_of::<Stmt>(StmtF::Print(first));
    assert_eq!(error(vec![one.clone(), print.clone()]), format!("node 1 of the expression {stranger}"));
    assert_eq!(
        error(vec![one, print, Lang::build(ExprF::Add(first, Id::from(1)))]),
        format!("node 1 of the expression {stranger}")
    );
}

#[test]
fn nodes_print_as_operators() {
    let expr = Lang::to_expr(&add(num(1), Expr::Block(vec![Stmt::Print(num(2))])));
    let shown = Vec::from_iter(expr.iter().map(|node| format!("{node} {node:?} {}", node.len())));
    assert_eq!(shown[2..], ["Print Print(1) 1", "Block([_]) Block([2]) 1", "Add Add(0, 3) 2"]);
}

#[test]
fn deep_and_shared_values_go_in_and_out_in_their_own_size() {
    let graph = Deep::new((0..50_000).fold(num(1), |half, _| {
        let half = Arc::new(half);
        Expr::Add(half.clone(), half)
    }));
    let expr = Lang::to_expr(&*graph);
    assert!(expr.len() == 50_001 && deep::eq(&*Deep::new(Lang::to_value::<Expr>(&expr).unwrap()), &*graph));
}

#[test]
fn explanations_and_pictures_are_printed_and_text_is_refused() {
    #[derive(polytypic::Repr)]
    enum Word {
        Name(String),
        Twice(Box<Word>),
    }
    let twice = |inner| Term::<Word, char>::new(WordF::Twice(inner));
    let rules = [Node::<Word>::rule::<_, ()>("once", twice(Term::var('x')), Term::var('x')).unwrap()];
    let name = || Word::Name("x".into());
    let [long, short] = [Word::Twice(name().into()), name()].map(|word| Node::<Word>::to_expr(&word));
    let mut runner = Runner::default().with_explanations_enabled().with_expr(&long).run(&rules);
    assert!(runner.explain_equivalence(&long, &short).get_flat_string().contains("Rewrite=> once"));
    assert!(runner.egraph.dot().to_string().contains(r#"[label = "Name('x')"]"#));
    assert!("x".parse::<RecExpr<Node<Word>>>().unwrap_err().to_string().contains("`Node::to_expr`"));
}
