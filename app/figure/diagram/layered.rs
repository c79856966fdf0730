//! Lays nodes out in layers, so that messages flow from left to right and links are short.

use quadevs_kernel::{Attachment, Composition};

use super::grid::Cell;

/// A layer with more nodes than this may be folded into several columns.
const TALL: usize = 12;
const SWEEPS: usize = 3;

/// For each node, its neighbours on one side.
type Neighbours = Vec<Vec<usize>>;

pub(super) fn cells(composition: &Composition) -> Vec<Cell> {
    let (successors, order) = without_feedback(composition);
    let mut predecessors = vec![Vec::new(); order.len()];
    for (node, successors) in successors.iter().enumerate() {
        successors.iter().for_each(|successor| predecessors[*successor].push(node));
    }
    let mut columns = columns(&order, &predecessors, &successors);
    let mut rows = vec![0; order.len()];
    columns.iter().for_each(|column| column.iter().enumerate().for_each(|(row, node)| rows[*node] = row));
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    for _ in 0..SWEEPS {
        columns.iter_mut().rev().for_each(|column| align(column, &successors, &mut rows, height));
        columns.iter_mut().for_each(|column| align(column, &predecessors, &mut rows, height));
    }
    let mut cells = vec![[0, 0]; order.len()];
    for (index, column) in columns.iter().enumerate() {
        column.iter().for_each(|node| cells[*node] = [index, rows[*node]]);
    }
    cells
}

/// The links that close no loop, and the nodes in an order in which all of those lead forward.
fn without_feedback(composition: &Composition) -> (Neighbours, Vec<usize>) {
    let count = composition.components.len();
    let (mut successors, mut is_fed, mut is_entry) = (vec![Vec::new(); count], vec![false; count], vec![false; count]);
    for link in &composition.links {
        match (&link.from.attachment, &link.to.attachment) {
            (Attachment::Component(from), Attachment::Component(to)) if *from.max(to) < count => {
                successors[*from].push(*to);
                is_fed[*to] = true;
            }
            (Attachment::Boundary, Attachment::Component(to)) if *to < count => is_entry[*to] = true,
            _ => (),
        }
    }
    // The order of links means nothing, so it must not show in the picture.
    for successors in &mut successors {
        successors.sort_unstable();
        successors.dedup();
    }
    let mut roots: Vec<usize> = (0..count).collect();
    roots.sort_by_key(|node| (is_fed[*node], !is_entry[*node]));
    let order = reverse_postorder(&successors, roots);
    let mut rank = vec![0; count];
    order.iter().enumerate().for_each(|(position, node)| rank[*node] = position);
    for (node, successors) in successors.iter_mut().enumerate() {
        successors.retain(|successor| rank[*successor] > rank[node]);
    }
    (successors, order)
}

fn reverse_postorder(successors: &Neighbours, roots: Vec<usize>) -> Vec<usize> {
    let (mut is_seen, mut order) = (vec![false; successors.len()], Vec::new());
    for root in roots {
        if std::mem::replace(&mut is_seen[root], true) {
            continue;
        }
        let mut path = vec![(root, successors[root].iter())];
        while let Some((node, rest)) = path.last_mut() {
            if let Some(next) = rest.find(|next| !is_seen[**next]) {
                is_seen[*next] = true;
                path.push((*next, successors[*next].iter()));
            } else {
                order.push(*node);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

fn columns(order: &[usize], predecessors: &Neighbours, successors: &Neighbours) -> Vec<Vec<usize>> {
    let mut depth = vec![0; order.len()];
    for node in order {
        depth[*node] = predecessors[*node].iter().map(|before| depth[*before] + 1).max().unwrap_or(0);
    }
    // A pure source stands right before the first node that it feeds.
    for node in order.iter().filter(|node| predecessors[**node].is_empty()) {
        depth[*node] = successors[*node].iter().map(|after| depth[*after] - 1).min().unwrap_or(0);
    }
    let mut layers = vec![Vec::new(); depth.iter().max().map_or(0, |deepest| deepest + 1)];
    depth.iter().enumerate().for_each(|(node, depth)| layers[*depth].push(node));
    let tallest = TALL.max(order.len().isqrt());
    layers.iter().flat_map(|layer| layer.chunks(tallest)).map(<[usize]>::to_vec).collect()
}

/// Puts each node of a column as near as it can to the middle of its neighbours.
fn align(column: &mut [usize], neighbours: &Neighbours, rows: &mut [usize], height: usize) {
    let wish = |node: usize| match neighbours[node].len() {
        0 => rows[node] as f32,
        count => neighbours[node].iter().map(|other| rows[*other]).sum::<usize>() as f32 / count as f32,
    };
    let mut wishes: Vec<(f32, usize)> = column.iter().map(|node| (wish(*node), *node)).collect();
    wishes.sort_by(|first, second| first.0.total_cmp(&second.0));
    let mut first_free = 0;
    for (position, (wish, node)) in wishes.into_iter().enumerate() {
        rows[node] = (wish as usize).clamp(first_free, height - (column.len() - position));
        (column[position], first_free) = (node, rows[node] + 1);
    }
}
