//! The cheapest set of edges that parts a graph's sources from its sinks.

use std::collections::VecDeque;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Source,
    Sink,
    Free,
}

/// For each node, whether it is on the sources' side. `edges` are two nodes and a cost.
///
/// It is a maximum flow by shortest augmenting paths (Edmonds and Karp 1972), with all that one search finds taken at once.
pub fn min_cut(roles: &[Role], edges: &[(usize, usize, u32)]) -> Vec<bool> {
    // Arc 2i runs along edge i, and arc 2i + 1 back.
    let head = |arc: usize| if arc.is_multiple_of(2) { edges[arc / 2].1 } else { edges[arc / 2].0 };
    let mut room: Vec<u32> = edges.iter().flat_map(|edge| [edge.2; 2]).collect();
    let mut leaving = vec![Vec::new(); roles.len()];
    (0..room.len()).for_each(|arc| leaving[head(arc ^ 1)].push(arc));
    loop {
        let mut is_reached: Vec<bool> = roles.iter().map(|role| *role == Role::Source).collect();
        let mut open: VecDeque<usize> = (0..roles.len()).filter(|node| is_reached[*node]).collect();
        let (mut came_by, mut last_arcs) = (vec![None; roles.len()], Vec::new());
        while let Some(node) = open.pop_front() {
            for &arc in leaving[node].iter().filter(|arc| room[**arc] > 0) {
                if roles[head(arc)] == Role::Sink {
                    last_arcs.push(arc);
                } else if !std::mem::replace(&mut is_reached[head(arc)], true) {
                    came_by[head(arc)] = Some(arc);
                    open.push_back(head(arc));
                }
            }
        }
        if last_arcs.is_empty() {
            return is_reached;
        }
        for last in last_arcs {
            let path = || std::iter::successors(Some(last), |arc| came_by[head(arc ^ 1)]);
            let flow = path().map(|arc| room[arc]).min().unwrap_or(0);
            path().for_each(|arc| (room[arc], room[arc ^ 1]) = (room[arc] - flow, room[arc ^ 1] + flow));
        }
    }
}
