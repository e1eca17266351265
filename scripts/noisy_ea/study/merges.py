"""Resolve YAML's merge key `<<`, and limit how much a file's aliases may expand to."""

import unicodedata

import yaml

from noisy_ea.support.errors import InputError

# A study at the limit of 10,000 settings, each written out in full, stays below this.
MAX_VALUES = 500_000

Pair = tuple[yaml.Node, yaml.Node]


def resolve_merges(root: yaml.Node, source: str) -> None:
    """Replace each `<<` by the keys that it merges, in place, visiting each node once."""
    sizes: dict[yaml.Node, int] = {}
    entered: set[yaml.Node] = set()

    def size(node: yaml.Node) -> int:
        if node in sizes:
            return sizes[node]
        place = f"{source}, line {node.start_mark.line + 1}"
        if node in entered:
            raise InputError(f"{place}: an alias stands for something that holds the alias itself")
        entered.add(node)
        for child in _children(node):
            size(child)
        if isinstance(node, yaml.MappingNode):
            node.value = _merged_pairs(node, place)
        sizes[node] = 1 + sum(sizes[child] for child in _children(node))
        if sizes[node] > MAX_VALUES:
            raise InputError(f"{place}: the aliases stand for more than {MAX_VALUES:,} values")
        return sizes[node]

    size(root)


def _children(node: yaml.Node) -> list[yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        return [part for pair in node.value for part in pair]
    return node.value if isinstance(node, yaml.SequenceNode) else []


def _merged_pairs(mapping: yaml.MappingNode, place: str) -> list[Pair]:
    """Return a mapping's pairs after merging.

    The mapping's own keys take precedence, and an earlier merged mapping beats a later one.
    """
    own = [pair for pair in mapping.value if _name(pair) != "<<"]
    merges = [pair[1] for pair in mapping.value if _name(pair) == "<<"]
    if not merges:
        return own
    if len(merges) > 1:
        raise InputError(f"{place}: << stands twice; write <<: [*a, *b] to merge several")
    merged = merges[0].value if isinstance(merges[0], yaml.SequenceNode) else merges
    if not all(isinstance(node, yaml.MappingNode) for node in merged):
        raise InputError(f"{place}: << takes a mapping such as *a, or a list of them")

    inherited: dict[object, Pair] = {}
    for node in merged:
        for pair in node.value:
            inherited.setdefault(_name(pair), pair)
    # A key that is overridden keeps its place, which decides the order of a table's rows.
    order = {name: place for place, name in enumerate(inherited)}
    for pair in own:
        inherited.pop(_name(pair), None)
    return sorted([*inherited.values(), *own], key=lambda pair: order.get(_name(pair), len(order)))


def _name(pair: Pair) -> object:
    key = pair[0]
    if isinstance(key, yaml.ScalarNode):
        return unicodedata.normalize("NFC", key.value.strip())
    return key
