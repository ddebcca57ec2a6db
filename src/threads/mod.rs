//! Fork and join on the caller's rayon pool, or on one thread where there is none.

#[cfg(feature = "parallel")]
mod pool;

/// Whether work may be split among threads. Copy it down a recursion, narrowing it as parts shrink.
#[derive(Clone, Copy)]
pub(crate) struct Threads {
    #[cfg(feature = "parallel")]
    split: bool,
}

#[cfg(feature = "parallel")]
impl Threads {
    /// Threads if the work is `worthwhile` and there are any. Only then is a pool started.
    #[inline]
    pub(crate) fn when(worthwhile: bool) -> Self {
        Self { split: worthwhile && pool::size() > 1 }
    }

    /// These threads for a part of the work, if that is still `worthwhile`.
    #[inline]
    pub(crate) fn and(self, worthwhile: bool) -> Self {
        Self { split: self.split && worthwhile }
    }

    #[inline]
    pub(crate) fn are_many(self) -> bool {
        self.split
    }

    /// Runs both tasks, side by side if there are threads.
    #[inline]
    pub(crate) fn join<A: Send, B: Send>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if !self.split {
            return (first(), second());
        }
        let mut first: Task<_, A> = Task::new(first);
        let mut second: Task<_, B> = Task::new(second);
        join_tasks(&mut || first.run(), &mut || second.run());
        (first.result(), second.result())
    }

    /// Runs `task` inside the pool, so that its many joins do not each wake a sleeping thread.
    pub(crate) fn enter<R: Send>(self, task: impl FnOnce() -> R + Send) -> R {
        if !self.split {
            return task();
        }
        let mut task: Task<_, R> = Task::new(task);
        in_pool(&mut || task.run());
        task.result()
    }
}

/// Work that can be run through a reference without its type. So rayon's code is compiled once, and
/// not again for each closure of each kernel.
#[cfg(feature = "parallel")]
struct Task<F, R> {
    work: Option<F>,
    result: Option<R>,
}

#[cfg(feature = "parallel")]
impl<F: FnOnce() -> R, R> Task<F, R> {
    fn new(work: F) -> Self {
        Self { work: Some(work), result: None }
    }

    fn run(&mut self) {
        self.result = self.work.take().map(|work| work());
    }

    fn result(self) -> R {
        self.result.expect("rayon runs every task before it returns")
    }
}

#[cfg(feature = "parallel")]
#[inline(never)]
fn join_tasks(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon_core::join(first, second);
}

#[cfg(feature = "parallel")]
#[inline(never)]
fn in_pool(task: &mut (dyn FnMut() + Send)) {
    rayon_core::scope(|_| task());
}

#[cfg(not(feature = "parallel"))]
impl Threads {
    pub(crate) fn when(_worthwhile: bool) -> Self {
        Self {}
    }

    pub(crate) fn and(self, _worthwhile: bool) -> Self {
        self
    }

    pub(crate) fn are_many(self) -> bool {
        false
    }

    pub(crate) fn join<A, B>(
        self,
        first: impl FnOnce() -> A,
        second: impl FnOnce() -> B,
    ) -> (A, B) {
        (first(), second())
    }

    pub(crate) fn enter<R>(self, task: impl FnOnce() -> R) -> R {
        task()
    }
}

impl Threads {
    /// The calling thread alone.
    pub(crate) const ONE: Self = Self {
        #[cfg(feature = "parallel")]
        split: false,
    };

    /// Calls `task(start, rows)` on runs of columns of `rows`, which count from `start`. On threads,
    /// a run is at most `width` wide.
    #[inline]
    pub(crate) fn for_columns<T: Send, const ROWS: usize>(
        self,
        mut rows: [&mut [T]; ROWS],
        start: usize,
        width: usize,
        task: &(impl Fn(usize, [&mut [T]; ROWS]) + Sync),
    ) {
        let half: usize = rows[0].len() / 2;
        if !self.are_many() || rows[0].len() <= width {
            return task(start, rows);
        }
        let left: [&mut [T]; ROWS] =
            core::array::from_fn(|row| rows[row].split_off_mut(..half).unwrap_or_default());
        self.join(
            || self.for_columns(left, start, width, task),
            || self.for_columns(rows, start + half, width, task),
        );
    }

    /// Calls `task(start, chunk)` on each chunk of `len` items, where `start` is its position.
    pub(crate) fn for_chunks<T: Send>(
        self,
        items: &mut [T],
        len: usize,
        task: &(impl Fn(usize, &mut [T]) + Sync),
    ) {
        self.fold_chunks(items, 0, len, task, &|(), (), _| ());
    }

    /// Maps the chunks of `len` items as [`Threads::for_chunks`] does, counting positions from
    /// `start`. `merge(low, high, items)` joins the results of two neighbouring runs of chunks,
    /// and gets the items of the higher run, into which it can pass a carry.
    pub(crate) fn fold_chunks<T: Send, R: Send>(
        self,
        items: &mut [T],
        start: usize,
        len: usize,
        task: &(impl Fn(usize, &mut [T]) -> R + Sync),
        merge: &(impl Fn(R, R, &mut [T]) -> R + Sync),
    ) -> R {
        if items.len() <= len {
            return task(start, items);
        }
        let middle = items.len().div_ceil(len) / 2 * len;
        let (low, high) = items.split_at_mut(middle);
        let (below, above) = self.join(
            || self.fold_chunks(low, start, len, task, merge),
            || self.fold_chunks(high, start + middle, len, task, merge),
        );
        merge(below, above, high)
    }
}
