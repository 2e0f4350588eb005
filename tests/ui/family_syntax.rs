polytypic::family! { Ast = Expr, Stmt }

polytypic::family! { Spaced: Expr Stmt }

polytypic::family! { Odd: &Expr }

polytypic::family! { Marked: #[inline] Expr }

fn main() {}
