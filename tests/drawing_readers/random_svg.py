"""Seeded SVG drawings that mix all the ways to style, hide and place a shape."""

import random

CLASSES = ["a", "b", "c", "d"]
SHAPES = ["path", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon"]
ALIGNMENTS = ["none", "xMinYMin", "xMidYMax meet", "xMaxYMid slice", "xMinYMax slice", "xMidYMid"]
COLOURS = ["red", "Teal", "#08f", "#A1B2C3", "#12345678", "rgb(1, 200, 30)", "rgb(10% 20% 80%)",
           "hsl(200, 100%, 30%)", "hsla(0.9turn 70% 40% / 0.5)", "rebeccapurple"]
OPAQUE_COLOURS = [colour for colour in COLOURS if colour not in ("#12345678", COLOURS[8])]

# The picture then shows each curve as a thin line of one colour.
THIN_STROKES = """* { fill: none !important; stroke-width: 2px !important;
  overflow: visible !important; stroke-linejoin: round; stroke-linecap: round;
  vector-effect: non-scaling-stroke; shape-rendering: crispEdges }"""


class RandomSvg:
    """A script cannot look into a `use`, so only drawings for pictures have any."""

    def __init__(self, seed, for_picture):
        self.random = random.Random(seed)
        self.for_picture = for_picture
        self.ids = []
        self.targets = []

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, share):
        return self.random.random() < share

    def number(self, low=0, high=100):
        return round(self.random.uniform(low, high), 2)

    def length(self, low=0, high=100, units=("", "", "px", "%", "mm", "pt", "em")):
        unit = self.pick(*units)
        return f"{self.number(low, high) / {'mm': 4, 'em': 16}.get(unit, 1):.3f}{unit}"

    def paint(self):
        colour = self.pick(*(OPAQUE_COLOURS if self.for_picture else COLOURS))
        return self.pick(colour, colour, colour, colour, "none", "currentColor", "inherit",
                         "transparent", "url(#lost)", f"url(#lost) {colour}", "no-colour")

    def transform(self, in_css):
        px, deg = ("px", "deg") if in_css else ("", "")
        a, b = self.number(-30, 30), self.number(-30, 30)
        s, t = self.number(0.5, 1.5), self.number(0.5, 1.5)
        forms = [f"translate({a}{px}, {b}{px})", f"rotate({a}{deg})", f"scale({s}, {t})",
                 f"scale({s})", f"skewX({a}{deg})", f"skewY({a}{deg})",
                 f"matrix({s}, 0.2, -0.1, {t}, {a}, {b})"]
        forms += ([f"translateY({a}%)", f"rotate({s / 9:.3f}rad)", f"scaleX({s})", f"rotate({a})",
                   f"skew({a}deg, 0)", f"translate3d({s}em, {b}%, 0)"] if in_css
                  else [f"rotate({a} {b} 40)", f"translate({a})"])
        return " ".join(self.random.sample(forms, self.pick(1, 1, 2)))

    def presentation(self):
        return self.pick(
            ("fill", self.paint()), ("fill", "none"), ("stroke", self.paint()),
            ("stroke", self.paint()), ("stroke", self.paint()),
            ("color", self.pick(*OPAQUE_COLOURS)),
            ("display", self.pick("none", "inline", "block", "inherit", "never")),
            ("visibility", self.pick("hidden", "visible", "visible", "collapse", "inherit")),
            (self.pick("opacity", "fill-opacity", "stroke-opacity"),
             self.pick("0", "1", "100%", "initial")),
            ("stroke-width", self.pick("0", "-1", self.length(1, 5), "unset")),
            ("font-size", self.pick("12px", "150%", "0.8em", "9pt", "20")),
            ("transform-origin", self.pick("center", "top right", "left 20px", "bottom",
                                           f"{self.length()} {self.length()}")))

    def declarations(self, tag=None):
        items = [self.presentation() for _ in range(self.pick(1, 1, 2, 3))]
        if tag and self.chance(0.3):
            items.append(("transform", self.transform(True)))
        if tag and tag not in ("svg", "symbol") and self.chance(0.3):
            items.append(("transform-box", self.pick("fill-box", "view-box")))
        if tag in SHAPES and self.chance(0.3):
            items.append((self.pick("x", "y", "cx", "r", "rx", "width"), self.length(5, 40)))
        if tag == "path" and self.chance(0.1):
            items.append(("d", f"path('{self.path_data()}')"))
        return "; ".join(f"{self.pick(str, str.upper)(name)}{self.pick(':', ' : ', ':/**/')}{value}"
                         + " !important" * self.chance(0.15) for name, value in items
                         if not (self.for_picture and name in ("fill", "stroke-width")))

    def compound(self):
        kind = self.pick("g", "g", "svg", *SHAPES)
        group, other = ("." + name for name in self.random.sample(CLASSES, 2))
        return self.pick(kind, group, group, kind + group, group + other, f"{kind}:not({group})",
                         "#" + self.pick(*self.ids), f"{kind}:first-child", f"{group}:last-child",
                         f"[class~={group[1:]}]", f"{kind}[id$='1']", f"{kind}:hover")

    def selector(self):
        ancestors = [self.pick(self.compound(), "*", "g") + self.pick(" ", " > ", ">")
                     for _ in range(self.pick(0, 0, 1, 1, 2))]
        return "".join(ancestors) + self.compound()

    def sheet(self):
        rules = [f"{', '.join(self.selector() for _ in range(self.pick(1, 1, 2)))} "
                 f"{{ {self.declarations()} }}" for _ in range(6)]
        return "\n".join(self.pick("%s", "%s", "%s", "@media screen { %s }", "@media print { %s }",
                                   "/* } */ %s") % rule for rule in rules)

    def path_data(self):
        counts = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 2, "Z": 0}
        data = f"M{self.number()} {self.number()}l5 9"
        for _ in range(self.pick(1, 2, 4)):
            command = self.pick(*counts)
            relative = self.chance(0.5)
            data += command.lower() if relative else command
            if command == "A":
                data += (f"{self.number(5, 40)} {self.number(5, 40)} {self.number()} "
                         f"{self.pick(0, 1)}{self.pick(0, 1)}")
            data += ",".join(str(self.number(-30, 30) if relative else self.number())
                             for _ in range(counts[command]))
            data += "l3-7" * (command == "M")
        return data

    def geometry(self, tag):
        if tag == "path":
            return {"d": self.path_data()}
        if tag in ("polyline", "polygon"):
            return {"points": " ".join(f"{self.number()},{self.number()}" for _ in range(4))}
        places, sizes = {"rect": ("x y", "width height " + self.pick("", "rx", "ry", "rx ry")),
                         "circle": ("cx cy", "r"), "line": ("x1 y1 x2 y2", ""),
                         "ellipse": ("cx cy", self.pick("rx ry", "rx ry", "ry"))}[tag]
        return {**{name: self.length() for name in places.split()},
                **{name: self.length(5, 40) for name in sizes.split()}}

    def viewport(self):
        attributes = {name: self.length(0, 30) for name in ("x", "y") if self.chance(0.5)}
        attributes.update({name: self.length(50) for name in ("width", "height")
                           if self.chance(0.6)})
        return {**attributes, **self.view_box()} if self.chance(0.7) else attributes

    def view_box(self):
        box = [self.number(*limits) for limits in [(-20, 20), (-20, 20), (90, 200), (90, 200)]]
        return {"viewBox": " ".join(map(str, box)), "preserveAspectRatio": self.pick(*ALIGNMENTS)}

    def element(self, tag, attributes, content=""):
        self.ids.append(f"e{len(self.ids)}")
        attributes["id"] = self.ids[-1]
        attributes.update(self.presentation() for _ in range(self.pick(0, 1, 2)))
        for name, share, value in [
            ("class", 0.6, " ".join(self.random.sample(CLASSES, self.pick(1, 2)))),
            ("transform", 0.3, self.transform(False)), ("style", 0.4, self.declarations(tag)),
            ("systemLanguage", 0.08, self.pick("de", "fr, en", "en-GB")),
            ("requiredExtensions", 0.03, "urn:none"),
        ]:
            if self.chance(share):
                attributes[name] = value
        # Chromium moves the origin of an svg element's transform when a `use` names that element.
        if tag != "svg" or "transform" not in str(attributes).lower():
            self.targets.append(attributes["id"])
        listed = " ".join(f'{name}="{value}"' for name, value in attributes.items())
        return f"<{tag} {listed}>{content}</{tag}>\n"

    def child(self, depth, parent=None):
        if self.for_picture and self.targets and self.chance(0.25):
            attributes = {name: self.length(20, 60) for name in ("x", "y", "width", "height")
                          if self.chance(0.4)}
            link = self.pick("href", "xlink:href")
            return self.element("use", {link: "#" + self.pick(*self.targets), **attributes})
        if depth == 0 or self.chance(0.55):
            tag = self.pick(*SHAPES)
            return self.element(tag, self.geometry(tag))
        tag = self.pick("g", "g", "g", "a", "switch", "svg", "svg", "symbol")
        if (parent, tag) == ("switch", "a"):  # Chromium then loses all but the link's first child
            tag = "g"
        content = "".join(self.child(depth - 1, tag) for _ in range(self.pick(1, 2, 3)))
        text = self.element(tag, self.viewport() if tag in ("svg", "symbol") else {}, content)
        return f"<defs>{text}</defs>" if self.chance(0.1) else text

    def text(self):
        content = "".join(self.child(3) for _ in range(8))
        root = {"width": self.pick("300", "80mm", "3in", "240pt"), "stroke": "black",
                "height": self.pick("250px", "7cm")}
        root.update(self.view_box() if self.chance(0.8) else {})
        if self.for_picture:
            root.update(width="300", height="7.9375cm")  # whole pixels, or the picture is stretched
            if self.chance(0.3):  # the page must still cover the picture, as it clips
                root["transform"] = f"scale(1.5) rotate({self.number(-15, 15)}) translate(9 -5)"
        listed = " ".join(f'{name}="{value}"' for name, value in root.items())
        # Rules that hide the root would leave little to compare.
        shown = ":root { display: inline !important; opacity: 1 !important }"
        return (f'<svg xmlns="http://www.w3.org/2000/svg" {listed} '
                f'xmlns:xlink="http://www.w3.org/1999/xlink">\n'
                f"<style>{self.sheet()} {shown} {THIN_STROKES * self.for_picture}</style>\n"
                f"{content}<defs><style><![CDATA[{self.sheet()}]]></style></defs></svg>")
