//! Strongly connected components, by Tarjan's algorithm with its own stack.

/// For each node, the number of its component. A component reaches none with a greater number.
pub fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let mut component = vec![NONE; successors.len()];
    // `order` is a node's place on `unfinished`, and `low` the least such place that it reaches.
    let (mut order, mut low) = (component.clone(), component.clone());
    let (mut unfinished, mut count) = (vec![], 0);
    let mut path: Vec<(usize, usize)> = vec![];
    for root in 0..successors.len() {
        path.extend((order[root] == NONE).then_some((root, 0)));
        while let Some((node, edge)) = path.pop() {
            if order[node] == NONE {
                (order[node], low[node]) = (unfinished.len(), unfinished.len());
                unfinished.push(node);
            }
            match successors[node].get(edge) {
                Some(&next) if order[next] == NONE => path.extend([(node, edge), (next, 0)]),
                Some(&next) => {
                    if component[next] == NONE {
                        low[node] = low[node].min(low[next]);
                    }
                    path.push((node, edge + 1));
                }
                None if low[node] == order[node] => {
                    unfinished.drain(order[node]..).for_each(|member| component[member] = count);
                    count += 1;
                }
                None => {}
            }
        }
    }
    component
}
