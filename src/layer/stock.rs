//! Where the unifier and the arena keep their layers.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::shape::{Shape, Shapes, Slots};
use super::tagged::Tagged;
use crate::plumbing::Stack;
use crate::repr::code::{Codes, Columns, Functor, Own, Ref};
use crate::repr::walk::LayerAt;
use crate::repr::{Env, Family, Index, WithMember};

/// From so many layers on, one stack segment for all is worth its price.
const MANY: usize = 64;

/// Layers of any members of `F`, with slots for their children, numbered as they come.
///
/// Small ones stand in one list. Others are in [`Columns`], which take less room but more allocations. So a stock
/// that `IS_BRIEF` counts more layers as small.
pub(crate) struct Stock<F: Family, const IS_BRIEF: bool> {
    rows: Vec<Tagged<F, Shapes<F>>>,
    cells: Vec<Cell>,
    /// For each member up to the last that has come.
    columns: Vec<Option<Tagged<F, AllColumns<F>>>>,
}

/// Where in the columns a layer is.
#[derive(Clone, Copy)]
struct Cell {
    row: u32,
    member: u16,
    variant: u16,
}

struct AllColumns<F>(PhantomData<F>);

impl<F: Family> Env for AllColumns<F> {
    type At<N: Index> = Box<<<F::Codes as Codes>::At<N> as Functor>::Columns<Slots<F>>>;
}

impl<F: Family, const IS_BRIEF: bool> Stock<F, IS_BRIEF> {
    const IN_ROWS: bool = match size_of::<Tagged<F, Shapes<F>>>() {
        size if IS_BRIEF => size <= 64,
        size => size <= 16 && F::SIZE == 1,
    };

    #[inline]
    pub const fn new() -> Self {
        Self { rows: Vec::new(), cells: Vec::new(), columns: Vec::new() }
    }

    pub fn reserve(&mut self, layers: usize) {
        if Self::IN_ROWS { self.rows.reserve(layers) } else { self.cells.reserve(layers) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        if const { Self::IN_ROWS } { self.rows.len() } else { self.cells.len() }
    }

    /// The caller must see to it that there are at most 2^32.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<'a, N: Index>(&mut self, layer: LayerAt<'a, F::Codes, N, Own<Slots<F>>>)
    where
        F: 'a,
    {
        const { assert!(F::SIZE <= 1 << 16 && F::Codes::WIDEST <= 1 << 16, "this family is too large to store") };
        if const { Self::IN_ROWS } {
            self.rows.push(Tagged::new::<N>(Shape::new(layer)));
        } else {
            if !matches!(self.columns.get(N::VALUE), Some(Some(_))) {
                self.add_columns::<N>();
            }
            let (variant, row) = self.columns_mut::<N>().push(layer);
            self.cells.push(Cell { row: row as u32, member: N::VALUE as u16, variant: variant as u16 });
        }
    }

    #[cold]
    fn add_columns<N: Index>(&mut self) {
        self.columns.resize_with(self.columns.len().max(N::VALUE + 1), Option::default);
        self.columns[N::VALUE] = Some(Tagged::new::<N>(Box::new(Columns::EMPTY)));
    }

    #[inline]
    fn columns_mut<N: Index>(&mut self) -> &mut <AllColumns<F> as Env>::At<N> {
        let Some(columns) = &mut self.columns[N::VALUE] else { unreachable!("the member has its columns") };
        let Some(columns) = columns.get_mut::<N>() else { unreachable!("they are at its position") };
        columns
    }

    /// The layer at `position`, which must be one of member `N`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get<N: Index>(&self, position: u32) -> LayerAt<'_, F::Codes, N, Ref<Slots<F>>> {
        if const { Self::IN_ROWS } {
            self.rows[position as usize].expect::<N>().layer()
        } else {
            let Cell { row, member, variant } = self.cells[position as usize];
            match &self.columns[N::VALUE] {
                Some(columns) if F::SIZE == 1 || usize::from(member) == N::VALUE => {
                    columns.expect::<N>().get(variant.into(), row as usize)
                }
                _ => unreachable!("a layer is read at the sort that it was stored with"),
            }
        }
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if self.len() - len > MANY {
            Stack::lean(F::Codes::WIDEST).for_many(|| self.drop_from(len));
        } else {
            self.drop_from(len);
        }
    }

    #[inline]
    fn drop_from(&mut self, len: usize) {
        struct Pop<'s, F: Family, const IS_BRIEF: bool>(&'s mut Stock<F, IS_BRIEF>, u16);
        impl<F: Family, const IS_BRIEF: bool> WithMember for Pop<'_, F, IS_BRIEF> {
            type Output = ();

            #[inline]
            fn call<N: Index>(self) {
                self.0.columns_mut::<N>().pop(self.1.into());
            }
        }
        if const { Self::IN_ROWS } {
            self.rows.truncate(len);
        } else {
            while self.cells.len() > len
                && let Some(cell) = self.cells.pop()
            {
                F::dispatch(cell.member.into(), Pop(self, cell.variant));
            }
        }
    }
}

impl<F: Family> Stock<F, false> {
    /// The member of the layer at `position`.
    #[inline]
    pub fn member(&self, position: u32) -> usize {
        if const { F::SIZE == 1 } { 0 } else { self.cells[position as usize].member.into() }
    }
}

impl<F: Family, const IS_BRIEF: bool> Drop for Stock<F, IS_BRIEF> {
    fn drop(&mut self) {
        if self.len() > MANY {
            Stack::lean(F::Codes::WIDEST).for_many(|| {
                self.rows.clear();
                self.columns.clear();
            });
        }
    }
}
