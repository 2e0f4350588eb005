//! Values that are let go in a way of their own when work fails or panics.

/// Holds a value while other work runs, and hands it to `discard` if that work fails or panics.
#[allow(missing_debug_implementations)]
pub struct Guarded<T, D: FnOnce(T)>(Option<(T, D)>);

impl<T, D: FnOnce(T)> Guarded<T, D> {
    #[inline]
    pub fn new(value: T, discard: D) -> Self {
        Self(Some((value, discard)))
    }

    pub fn get(&self) -> &T {
        let Some((value, _)) = &self.0 else { unreachable!("only `take` and `drop` empty a guard") };
        value
    }

    #[inline]
    pub fn get_mut(&mut self) -> &mut T {
        let Some((value, _)) = &mut self.0 else { unreachable!("only `take` and `drop` empty a guard") };
        value
    }

    #[inline]
    pub fn take(mut self) -> T {
        let Some((value, _)) = self.0.take() else { unreachable!("only `take` and `drop` empty a guard") };
        value
    }
}

impl<T, D: FnOnce(T)> Drop for Guarded<T, D> {
    #[inline]
    fn drop(&mut self) {
        if let Some((value, discard)) = self.0.take() {
            discard(value);
        }
    }
}
