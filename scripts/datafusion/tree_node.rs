//! Both of DataFusion's ways through an `Arc`, for the benchmark's plans.

use std::sync::Arc;

use datafusion_common::Result;
use datafusion_common::tree_node::{
    DynTreeNode, Transformed, TreeNode, TreeNodeContainer, TreeNodeRecursion,
};

use crate::plans::Plan;

// That of its logical plans: each node is taken out of its `Arc`, or cloned if it is shared.
impl<'a> TreeNodeContainer<'a, Self> for Plan {
    fn apply_elements<F: FnMut(&'a Self) -> Result<TreeNodeRecursion>>(
        &'a self,
        mut f: F,
    ) -> Result<TreeNodeRecursion> {
        f(self)
    }
    fn map_elements<F: FnMut(Self) -> Result<Transformed<Self>>>(
        self,
        mut f: F,
    ) -> Result<Transformed<Self>> {
        f(self)
    }
}

impl TreeNode for Plan {
    fn apply_children<'n, F: FnMut(&'n Self) -> Result<TreeNodeRecursion>>(
        &'n self,
        mut f: F,
    ) -> Result<TreeNodeRecursion> {
        match self {
            Self::Empty | Self::Scan { .. } => Ok(TreeNodeRecursion::Continue),
            Self::Filter { input, .. } | Self::Project { input, .. } => f(input),
            Self::Join { left, right, .. } => f(left)?.visit_sibling(|| f(right)),
            Self::Union(inputs) => inputs.apply_elements(f),
        }
    }
    fn map_children<F: FnMut(Self) -> Result<Transformed<Self>>>(self, f: F) -> Result<Transformed<Self>> {
        Ok(match self {
            Self::Empty | Self::Scan { .. } => Transformed::no(self),
            Self::Filter { test, input } => {
                input.map_elements(f)?.update_data(|input| Self::Filter { test, input })
            }
            Self::Project { columns, input } => {
                input.map_elements(f)?.update_data(|input| Self::Project { columns, input })
            }
            Self::Join { on, left, right } => {
                (left, right).map_elements(f)?.update_data(|(left, right)| Self::Join { on, left, right })
            }
            Self::Union(inputs) => inputs.map_elements(f)?.update_data(Self::Union),
        })
    }
}

// That of its physical plans: a node is made anew only if a child has changed.
impl DynTreeNode for Plan {
    fn arc_children(&self) -> Vec<&Arc<Self>> {
        match self {
            Self::Empty | Self::Scan { .. } => Vec::new(),
            Self::Filter { input, .. } | Self::Project { input, .. } => vec![input],
            Self::Join { left, right, .. } => vec![left, right],
            Self::Union(inputs) => inputs.iter().collect(),
        }
    }
    fn with_new_arc_children(&self, this: Arc<Self>, children: Vec<Arc<Self>>) -> Result<Arc<Self>> {
        let mut children = children.into_iter();
        let mut next = || children.next().expect("as many as `arc_children` gave");
        Ok(Arc::new(match self {
            Self::Empty | Self::Scan { .. } => return Ok(this),
            Self::Filter { test, .. } => Self::Filter { test: *test, input: next() },
            Self::Project { columns, .. } => Self::Project { columns: columns.clone(), input: next() },
            Self::Join { on, .. } => Self::Join { on: *on, left: next(), right: next() },
            Self::Union(_) => Self::Union(children.collect()),
        }))
    }
}

/// A rule of ours, as `TreeNode` takes it: for a `Plan`, or for an `Arc<Plan>`.
pub fn by_value<T: std::borrow::Borrow<Plan> + From<Plan>>(
    rule: impl Fn(&Plan) -> Option<Plan>,
) -> impl FnMut(T) -> Result<Transformed<T>> {
    move |node| Ok(rule(node.borrow()).map_or(Transformed::no(node), |new| Transformed::yes(new.into())))
}
