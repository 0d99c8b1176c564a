//! `map` for short arrays.
//!
//! The standard one goes through an iterator and a drop guard. Those were a twelfth of the code that
//! this crate gave the optimiser, and often stayed as calls in the inner loops.

pub(crate) trait Each<T, const N: usize> {
    /// Like `map`.
    fn each<U>(self, change: impl FnMut(T) -> U) -> [U; N];
}

macro_rules! each {
    ($($count:literal: $($item:ident)*;)*) => {$(
        impl<T> Each<T, $count> for [T; $count] {
            #[inline(always)]
            fn each<U>(self, mut change: impl FnMut(T) -> U) -> [U; $count] {
                let [$($item),*] = self;
                [$(change($item)),*]
            }
        }
    )*};
}

each! {
    2: a b;
    3: a b c;
    4: a b c d;
}
