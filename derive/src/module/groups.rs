//! The strongly connected components of a graph.

use proc_macro2::Ident;

pub struct Group {
    pub name: Ident,
    pub members: Vec<usize>,
}

/// Groups the nodes that reach each other. Groups, and the nodes in each, are in ascending order.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    // Kosaraju: against the edges, the node that finished last reaches only its own component.
    let mut seen = vec![false; edges.len()];
    let finished: Vec<_> = (0..edges.len()).flat_map(|root| postorder(edges, root, &mut seen)).collect();
    seen.fill(false);
    let mut groups: Vec<_> =
        finished.iter().rev().map(|&root| postorder(&reversed, root, &mut seen)).collect();
    groups.retain(|group| !group.is_empty());
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    groups
}

/// The unseen nodes that `root` reaches, each after those that were found through it.
fn postorder(edges: &[Vec<usize>], root: usize, seen: &mut [bool]) -> Vec<usize> {
    let (mut order, mut path) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[root], true) {
        path.push((root, edges[root].iter()));
    }
    while let Some((node, targets)) = path.last_mut() {
        if let Some(&next) = targets.find(|&&next| !seen[next]) {
            seen[next] = true;
            path.push((next, edges[next].iter()));
        } else {
            order.push(*node);
            path.pop();
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn a_one_way_edge_does_not_join_two_cycles() {
        let edges = [vec![3], vec![2], vec![1, 4], vec![0, 1], vec![4]];
        assert_eq!(components(&edges), [vec![0, 3], vec![1, 2], vec![4]]);
    }

    #[test]
    fn a_long_ring_is_one_group() {
        let edges: Vec<_> = (0..100_000).map(|node| vec![(node + 1) % 100_000]).collect();
        assert_eq!(components(&edges).len(), 1);
    }
}
