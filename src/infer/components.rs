//! Splits a problem into the parts that share nothing.

use super::graph::{Region, SetNode};
use crate::model::{Column, Ragged, filled};

/// Sets that regions connect. Within it, sets and regions go by their positions.
#[derive(Default)]
pub struct Component {
    pub sets: Vec<SetNode>,
    pub regions: Vec<Region>,
    /// The sets of each region.
    pub hosts: Ragged<usize, usize>,
}

/// A set that is in none of the regions is in no component.
pub fn connect<'a>(
    set_count: usize,
    regions: impl Iterator<Item = (Region, &'a [SetNode])> + Clone,
) -> Vec<Component> {
    let mut parents: Column<SetNode, SetNode> = (0..set_count).map(SetNode::from).collect();
    for pair in regions.clone().flat_map(|(_, sets)| sets.windows(2)) {
        let [first, second] = [pair[0], pair[1]].map(|set| root(&mut parents, set));
        parents[first.max(second)] = first.min(second);
    }
    let mut components: Vec<Component> = Vec::new();
    let mut numbers: Column<SetNode, Option<usize>> = filled(None, set_count);
    let mut positions = numbers.clone();
    for (region, hosts) in regions {
        let number = *numbers[root(&mut parents, hosts[0])].get_or_insert_with(|| {
            components.push(Component::default());
            components.len() - 1
        });
        let component = &mut components[number];
        component.regions.push(region);
        component.hosts.push(hosts.iter().map(|&set| {
            *positions[set].get_or_insert_with(|| {
                component.sets.push(set);
                component.sets.len() - 1
            })
        }));
    }
    components
}

/// Union-find, with path halving.
fn root(parents: &mut Column<SetNode, SetNode>, mut set: SetNode) -> SetNode {
    while parents[set] != set {
        parents[set] = parents[parents[set]];
        set = parents[set];
    }
    set
}
