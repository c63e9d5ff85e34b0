//! Stable sorts that are compiled once.
//!
//! Each call of `slice::sort_by` compiles a sort of its own, and those add up to a tenth of the code that a build
//! script waits for. These sort positions, and then move the items. A `BTreeMap` of new types costs as much as a sort,
//! so where one would only put things in order, [`grouped`] does. Collecting into one compiles a sort too, so maps are
//! filled with `extend` or `insert`.

use std::cmp::Ordering;

/// As `slice::sort`.
pub fn ascending<T: Ord>(items: &mut [T]) {
    by(items, &T::cmp);
}

/// As `slice::sort_by`.
pub fn by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    let sources = sources(items.len(), &|left, right| compare(&items[left], &items[right]));
    arrange(sources, &mut |left, right| items.swap(left, right));
}

/// As `slice::sort_by_cached_key`.
pub fn by_key<T, K: Ord>(items: &mut [T], key: &mut dyn FnMut(&T) -> K) {
    let mut keys = Vec::with_capacity(items.len());
    for item in &*items {
        keys.push(key(item));
    }
    let sources = sources(keys.len(), &|left, right| keys[left].cmp(&keys[right]));
    arrange(sources, &mut |left, right| items.swap(left, right));
}

/// Each item once, in ascending order.
pub(crate) fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    ascending(&mut items);
    items.dedup();
    items
}

/// Each key once, in ascending order, with its values in the order that they came in.
pub fn grouped<K: Ord, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    by(&mut pairs, &|left, right| left.0.cmp(&right.0));
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

/// For each position, that of the item which belongs there. It is empty if nothing moves.
fn sources(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&left, &right| compare(left, right));
    sources
}

/// Follows each cycle of `sources` once.
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut target = start;
        while let source = std::mem::replace(&mut sources[target], target)
            && source != start
            && source != target
        {
            swap(target, source);
            target = source;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_order_is_that_of_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (0..2000).map(|round| round % 40) {
            let items: Vec<(u8, usize)> = (0..count).map(|index| (random.u8(..6), index)).collect();
            let [mut expected, mut by, mut by_key, mut whole] = [(); 4].map(|()| items.clone());
            expected.sort_by_key(|item| item.0);
            super::by(&mut by, &|left, right| left.0.cmp(&right.0));
            super::by_key(&mut by_key, &mut |item| item.0);
            super::ascending(&mut whole);
            assert_eq!([&by, &by_key, &whole], [&expected; 3]);

            let mut groups = std::collections::BTreeMap::<u8, Vec<usize>>::new();
            items.iter().for_each(|&(key, value)| groups.entry(key).or_default().push(value));
            assert_eq!(super::grouped(items), Vec::from_iter(groups));
        }
    }
}
