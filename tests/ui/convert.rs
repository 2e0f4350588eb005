use polytypic::passes::convert;

#[polytypic::module(convert)]
mod old {
    pub enum Expr { Num(i64), Neg(Box<Expr>), Twice { of: Box<Expr> }, Block(Vec<Stmt>) }
    pub enum Stmt { Do(Expr) }
}

#[polytypic::module]
mod new {
    pub enum Expr { Num(i64), Block(Vec<Stmt>) }
    pub enum Stmt { Do(Expr) }
}

fn forgets_an_arm(expr: old::Expr) -> new::Expr {
    convert!(expr, old::Expr => new::Expr { Twice { of } => of })
}

fn forgets_one_with_named_fields(expr: old::Expr) -> new::Expr {
    convert!(expr, old::Expr => new::Expr { Neg(inner) => inner })
}

#[derive(polytypic::Repr)]
#[polytypic(convert)]
enum Narrow {
    Same(bool),
    Other(u8),
}

#[derive(polytypic::Repr)]
enum Wide { Same(bool), Other(u16) }

fn has_other_fields(narrow: Narrow) -> Wide {
    convert!(narrow, Narrow => Wide)
}

fn misspells_one(expr: old::Expr) {
    convert!(expr, old::Expr => new::Expr { Negate(inner) => inner });
}

fn has_a_wildcard(expr: old::Expr) {
    convert!(expr, old::Expr => new::Expr { _ => new::Expr::Num(0) });
}

fn gives_no_modules(expr: old::Expr) {
    use old::Expr;
    convert!(expr, Expr => new::Expr { Neg(inner) => inner });
}

fn miscounts_fields(expr: old::Expr) {
    convert!(expr, old::Expr => new::Expr { Neg(inner, _) => inner });
}

fn misspells_one_under_a_condition(narrow: Narrow) -> Wide {
    convert!(narrow, Narrow => Wide { #[cfg(all())] Another(_) => Wide::Other(0), Other(n) => Wide::Other(n.into()) })
}

fn lists_a_constant(narrow: Narrow) -> Wide {
    convert!(narrow, Narrow => Wide, u8 => u16)
}

fn main() {}
