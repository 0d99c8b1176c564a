//! Lists as balanced trees of pairs, so that one implementation of a trait serves every length.

/// How many of `count` elements the first of a pair holds.
fn first_half(count: usize) -> usize {
    count / 2
}

/// Nests the elements. `pair` joins two trees; there is none for an empty list.
pub fn nest<T: Clone>(elements: &[T], pair: &impl Fn(T, T) -> T) -> Option<T> {
    if elements.len() <= 1 {
        return elements.first().cloned();
    }
    let (first, second) = elements.split_at(first_half(elements.len()));
    Some(pair(nest(first, pair)?, nest(second, pair)?))
}

/// The Rust type that nests these types.
pub fn nested_type(types: &[String]) -> String {
    nest(types, &|first, second| format!("({first},{second})")).unwrap_or_else(|| "()".to_owned())
}

/// The Rust that reaches element `index` of the `count` that are nested in `tree`.
pub fn element(tree: &str, mut index: usize, mut count: usize) -> String {
    let mut path = tree.to_owned();
    while count > 1 {
        let half = first_half(count);
        if index < half {
            path += ".0";
            count = half;
        } else {
            path += ".1";
            (index, count) = (index - half, count - half);
        }
    }
    path
}
