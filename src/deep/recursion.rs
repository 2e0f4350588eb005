//! Recursion that users write themselves.

use alloc::boxed::Box;
use core::pin::Pin;
use core::task::{Context, Poll};

use crate::doc::example;

/// Runs `work`, on a new stack segment if this one is nearly full.
///
/// Put it round the body of a recursive function, and that cannot overflow. `work` has the same
/// [room](crate::guide::depth) as the closure of a scheme. Within another `guard` it costs two comparisons.
///
/// ```
#[doc = example!(hidden expr)]
/// use polytypic::deep::{self, Deep};
///
/// fn leftmost(expr: &Expr) -> i64 {
///     deep::guard(|| match expr {
///         Expr::Num(n) => *n,
///         Expr::Add(left, _) => leftmost(left),
///     })
/// }
/// let long = Deep::new((1..1_000).fold(Expr::Num(0), |sum, n| add(sum, Expr::Num(n))));
/// assert_eq!(leftmost(&long), 0);
/// ```
#[inline(always)]
pub fn guard<R>(work: impl FnOnce() -> R) -> R {
    crate::plumbing::guard(work)
}

/// [`guard`] for an `async fn`: await this where it would `Box::pin` a call of itself.
///
/// Polling the future and dropping it are both guarded. Each poll goes down through all calls in progress.
///
/// ```
#[doc = example!(hidden expr)]
/// use polytypic::{deep, passes::*};
///
/// async fn resolve(expr: &mut Expr) {
///     match expr {
///         Expr::Num(n) => *n = std::future::ready(*n + 1).await,
///         _ => for child in expr.direct_mut() {
///             deep::guard_future(resolve(child)).await;
///         },
///     }
/// }
///
/// let mut sum = add(Expr::Num(1), Expr::Num(2));
/// let context = &mut std::task::Context::from_waker(std::task::Waker::noop());
/// assert!(std::pin::pin!(resolve(&mut sum)).poll(context).is_ready());
/// assert_eq!(sum, add(Expr::Num(2), Expr::Num(3)));
/// ```
pub fn guard_future<F: Future>(future: F) -> impl Future<Output = F::Output> {
    GuardedFuture(Some(Box::pin(future)))
}

struct GuardedFuture<F>(Option<Pin<Box<F>>>);

impl<F: Future> Future for GuardedFuture<F> {
    type Output = F::Output;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        guard(|| self.0.as_mut().expect("only `drop` empties it").as_mut().poll(context))
    }
}

impl<F> Drop for GuardedFuture<F> {
    fn drop(&mut self) {
        guard(|| self.0 = None);
    }
}
