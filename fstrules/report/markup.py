"""HTML is built as a tree, so that a grammar's text can only ever be text in it."""

from xml.etree.ElementTree import Element

Content = Element | str | None


def tag(name: str, /, *content: Content, **attributes: str) -> Element:
    """An element. The keyword `class_` is the attribute class, and `aria_label` is aria-label."""
    element = Element(name, {k.strip("_").replace("_", "-"): v for k, v in attributes.items()})
    for part in content:
        if isinstance(part, Element):
            element.append(part)
        elif part and len(element):
            element[-1].tail = (element[-1].tail or "") + part
        elif part:
            element.text = (element.text or "") + part
    return element


def count_text(count: float) -> str:
    return f"{count:,.2f}".rstrip("0").rstrip(".")
