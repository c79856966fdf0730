//! Searching near a guess. A plain binary search through millions of values waits for memory at nearly every step.

/// As `partition_point`, and quick if the answer is near `guess`.
pub(crate) fn count_near<T>(items: &[T], guess: usize, holds: impl Fn(&T) -> bool) -> usize {
    let (mut low, mut high, mut step) = (guess.min(items.len()), guess.min(items.len()), 1);
    while low > 0 && !holds(&items[low - 1]) {
        (high, low, step) = (low - 1, low.saturating_sub(step), step * 4);
    }
    while items.get(high).is_some_and(&holds) {
        (low, high, step) = (high + 1, (high + step).min(items.len()), step * 4);
    }
    low + items[low..high].partition_point(holds)
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_guess_gives_the_right_count() {
        let items = Vec::from_iter(0..70);
        for (limit, guess) in (0..=70).flat_map(|limit| (0..75).map(move |guess| (limit, guess))) {
            assert_eq!(super::count_near(&items, guess, |item| *item < limit), limit, "{guess}");
        }
    }
}
