use std::fmt::Write;
use std::vec::Drain;

use polytypic::reflect::{TypeInfo, VariantInfo};
use polytypic::toolkit::{Induction, Meets, Style, induct};

polytypic::bound! {
    /// Leaves that can be labelled.
    pub Labelled<K: std::fmt::Debug>: fn(&K) -> String = |leaf| format!("{leaf:?}")
}

/// Any value as a Graphviz graph.
pub fn dot<T: Meets<Labelled>>(value: &T) -> String {
    let mut graph = Graph { text: "digraph {\n  ordering=out\n".to_owned(), nodes: 0 };
    induct(value, &mut graph);
    graph.text + "}\n"
}

struct Graph {
    text: String,
    nodes: usize,
}

impl Graph {
    /// Adds a node with an edge to each part, and gives its number.
    fn node(
        &mut self,
        label: &str,
        shape: &str,
        parts: impl Iterator<Item = Option<usize>>,
        names: &[&str],
    ) -> Option<usize> {
        self.nodes += 1;
        let label =
            label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
        _ = writeln!(self.text, "  {} [label=\"{label}\" shape={shape}]", self.nodes);
        for (position, part) in parts.enumerate() {
            let name = names.get(position).unwrap_or(&"");
            _ = part.map(|part| writeln!(self.text, "  {} -> {part} [label=\" {name}\"]", self.nodes));
        }
        Some(self.nodes)
    }
}

impl Induction for Graph {
    type Bound = Labelled;
    /// The node that was drawn, if any.
    type Output = Option<usize>;

    fn constant<K>(&mut self, value: &K, label: fn(&K) -> String) -> Option<usize> {
        self.node(&label(value), "box", [].into_iter(), &[])
    }
    fn constructor(
        &mut self,
        _: &TypeInfo,
        variant: VariantInfo,
        fields: Drain<'_, Option<usize>>,
    ) -> Option<usize> {
        self.node(
            if variant.name().is_empty() { "( )" } else { variant.name() },
            "oval",
            fields,
            variant.field_names(),
        )
    }
    fn container(&mut self, style: Style, items: Drain<'_, Option<usize>>) -> Option<usize> {
        self.node(&format!("{style:?}"), "plain", items, &[])
    }
    fn key(&mut self, key: &str) -> Option<usize> {
        self.constant(&key, |key| format!("{key:?}"))
    }
    fn ignored(&mut self) -> Option<usize> {
        None
    }
}
