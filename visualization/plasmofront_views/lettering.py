"""A frame: ParaView's picture with its title, names, legend and scale bar.

Names are drawn here, not by ParaView, which would read `$`, `|` and `{}` in them as markup.
Lengths are in thousandths of the frame's width unless they are called pixels.
"""

import functools
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from .scene import Numbers, Scene, number_text, round_numbers, round_step
from .styles import FAINT_INK, INK, Key, Scale, Style

HEADER = 62
FOOTER = 84
MARGIN = 24
NAME_SIZE = 13.5
MOST_NAMES = 60
STROKES: dict[str, list[tuple[float, float]]] = {"line": [(0, 36)], "dashes": [(0, 9), (14, 22), (27, 36)]}

Box = tuple[float, float, float, float]


@functools.cache
def _font(pixels: int, bold: bool) -> ImageFont.FreeTypeFont:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    try:
        return ImageFont.truetype(name, pixels)
    except OSError:
        import matplotlib
        return ImageFont.truetype(str(Path(matplotlib.get_data_path(), "fonts", "ttf", name)), pixels)


def _overlap(first: Box, second: Box) -> bool:
    return first[0] < second[2] and second[0] < first[2] and first[1] < second[3] and second[1] < first[3]


class Layout:
    """Where the domain lies in a frame. The frame is drawn at `OVERSAMPLING` times its size, then reduced."""

    OVERSAMPLING = 2

    def __init__(self, scene: Scene) -> None:
        self.pixels_per_unit = scene.picture_width * self.OVERSAMPLING / 1000
        size = scene.upper - scene.lower + [0, 2 * scene.half_width if scene.dimension == 1 else 0]
        room = np.array([880, 700])
        self.km_per_unit = float(max(size / room))
        self.centre: Numbers = (scene.lower + scene.upper) / 2
        height = size[1] / self.km_per_unit + (50 if scene.is_map and scene.dimension == 2 else 90)
        self.top_pixels = self.pixels(HEADER)
        # Video encoders want an even height.
        step = 2 * self.OVERSAMPLING
        self.frame_pixels = (scene.picture_width * self.OVERSAMPLING,
                             self.pixels(HEADER + height + FOOTER) // step * step)
        self.view_pixels = (self.frame_pixels[0],
                            self.frame_pixels[1] - self.top_pixels - self.pixels(FOOTER))
        self.top = self.top_pixels / self.pixels_per_unit
        self.bottom = self.top + self.view_pixels[1] / self.pixels_per_unit

    def pixels(self, length: float) -> int:
        return round(length * self.pixels_per_unit)

    @property
    def half_height_km(self) -> float:
        return (self.bottom - self.top) / 2 * self.km_per_unit

    def place(self, x: float, y: float) -> tuple[float, float]:
        return (500 + (x - self.centre[0]) / self.km_per_unit,
                (self.top + self.bottom) / 2 - (y - self.centre[1]) / self.km_per_unit)


class Frame:
    def __init__(self, scene: Scene, layout: Layout, picture: Image.Image) -> None:
        self.scene = scene
        self.layout = layout
        self.image = Image.new("RGB", layout.frame_pixels, "white")
        self.image.paste(picture, (0, layout.top_pixels))
        self.pen = ImageDraw.Draw(self.image)
        self.taken: list[Box] = []

    def finished(self) -> Image.Image:
        return self.image.reduce(Layout.OVERSAMPLING)

    def _pixels(self, *lengths: float) -> list[int]:
        return [self.layout.pixels(length) for length in lengths]

    def width_of(self, text: str, size: float, bold: bool = False) -> float:
        return float(_font(self.layout.pixels(size), bold).getlength(text)) / self.layout.pixels_per_unit

    def text(self, x: float, y: float, text: str, size: float, anchor: str, colour: str = INK,
             bold: bool = False, halo: bool = False) -> None:
        self.pen.text(self._pixels(x, y), text, fill=colour, font=_font(self.layout.pixels(size), bold),
                      anchor=anchor, stroke_width=self.layout.pixels(1.4) if halo else 0, stroke_fill="white")

    def line(self, ends: Box, colour: str = INK, width: float = 1) -> None:
        self.pen.line(self._pixels(*ends), fill=colour, width=max(1, self.layout.pixels(width)))

    def rectangle(self, box: Box, fill: str | None, outline: str = FAINT_INK) -> None:
        self.pen.rectangle(self._pixels(*box), fill, outline, max(1, self.layout.pixels(0.7)))

    def add_title(self, year: str, title: str, detail: str) -> None:
        self.text(MARGIN, 44, year, 30, "ls", bold=True)
        self.text(1000 - MARGIN, 26, title, 17, "rs")
        self.text(1000 - MARGIN, 46, detail, 14, "rs", FAINT_INK)

    def _label(self, text: str, size: float, x: float, y: float, side: tuple[int, int],
               bold: bool = False) -> bool:
        """Writes the text on that side of the point if there is room."""
        half_width, half_height = self.width_of(text, size, bold) / 2 + 1, 0.6 * size
        gap = 2 if all(side) else 5
        x, y = x + side[0] * (half_width + gap), y + side[1] * (half_height + gap)
        box = (x - half_width, y - half_height, x + half_width, y + half_height)
        inside = 2 < box[0] and box[2] < 998 and self.layout.top < y < self.layout.bottom
        if not inside or any(_overlap(box, other) for other in self.taken):
            return False
        self.taken.append(box)
        self.text(x, y, text, size, "mm", bold=bold, halo=True)
        return True

    def add_sites(self) -> None:
        """Every site gets a dot. Names that find no room are left out, the later ones first."""
        places = [self.layout.place(site.x, site.y) for site in self.scene.sites]
        radius = 3.6 if len(places) <= MOST_NAMES else 2.2
        for x, y in places:
            self.pen.ellipse(self._pixels(x - radius, y - radius, x + radius, y + radius), INK, "white",
                             max(1, self.layout.pixels(0.9)))
        self.taken += [(x - 3, y - 3, x + 3, y + 3) for x, y in places[:MOST_NAMES]]
        sides = [(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)]
        if self.scene.is_interval:
            sides = sides[2:]
        for site, (x, y) in zip(self.scene.sites[:MOST_NAMES], places):
            name = " ".join(site.name.split())
            name = name if len(name) <= 40 else name[:39] + "…"
            any(self._label(name, NAME_SIZE, x, y, side) for side in sides)

    def add_isochrone_years(self, isochrones: dict[float, list[Numbers]]) -> None:
        for year, lines in isochrones.items():
            if not lines:
                continue
            if self.scene.dimension == 1:
                for line in lines[:4]:
                    x, y = self.layout.place(*line[line[:, 1].argmax()])
                    any(self._label(number_text(year), 12, x, y, side, True) for side in ((0, -1), (1, -1)))
                continue
            line = max(lines, key=lambda line: float(np.hypot(*np.diff(line, axis=0).T).sum()))
            if np.ptp(line, axis=0).max() / self.layout.km_per_unit < 30:
                continue
            points = (line[int(share * len(line))] for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8))
            places = (self.layout.place(*point) for point in points)
            any(self._label(number_text(year), 12, x, y, (0, 0), True) for x, y in places)

    def add_axes(self) -> None:
        """Off a map, positions are known by their coordinates."""
        lower, upper = self.scene.lower, self.scene.upper
        below = self.scene.half_width if self.scene.dimension == 1 else 0
        left, bottom = self.layout.place(lower[0], lower[1] - below)
        size = (upper - lower) / self.layout.km_per_unit
        if size[0] > 0:
            for value in round_numbers(lower[0], upper[0], max(1, int(size[0] / 90))):
                x = self.layout.place(value, 0)[0]
                self.line((x, bottom, x, bottom + 5), FAINT_INK)
                self.text(x, bottom + 8, number_text(value), 12, "ma", FAINT_INK)
            self.text(500, bottom + 25, "x (km)", 12, "ma", FAINT_INK)
        if size[1] > 20:
            for value in round_numbers(lower[1], upper[1], max(1, int(size[1] / 70))):
                y = self.layout.place(0, value)[1]
                self.line((left - 5, y, left, y), FAINT_INK)
                self.text(left - 8, y, number_text(value), 12, "rm", FAINT_INK)
            self.text(left - 8, bottom - size[1] - 14, "y (km)", 12, "rs", FAINT_INK)

    def add_legend(self, style: Style) -> None:
        top = self.layout.bottom + 32
        self._add_colour_bar(style.scale, (MARGIN + 10, top, MARGIN + 350, top + 14))
        for row, key in enumerate(style.keys):
            self._add_key(key, 440, top + 7 + 22 * row - 11 * (len(style.keys) - 1))
        self._add_scale_bar(1000 - MARGIN - 10, top + 7)

    def add_note(self, text: str) -> None:
        self.text(MARGIN + 10, self.layout.bottom + FOOTER - 4, text, 10.5, "ls", FAINT_INK)

    def _add_colour_bar(self, scale: Scale, box: Box) -> None:
        left, top, right, bottom = self._pixels(*box)
        colours = np.array([[scale.colour_at(share) for share in (np.arange(240) + 0.5) / 240]])
        bar = Image.fromarray(np.rint(255 * colours).astype(np.uint8))
        self.image.paste(bar.resize((right - left, bottom - top), Image.Resampling.NEAREST), (left, top))
        self.rectangle(box, None)
        self.text(box[0], box[1] - 7, scale.title, 14, "ls")
        for value, text in scale.ticks.items():
            x = box[0] + (box[2] - box[0]) * (value - scale.low) / (scale.high - scale.low)
            self.line((x, box[3], x, box[3] + 4), FAINT_INK, 0.7)
            self.text(x, box[3] + 6, text, 12.5, "ma")

    def _add_key(self, key: Key, x: float, y: float) -> None:
        if key.mark == "area":
            self.rectangle((x, y - 6, x + 36, y + 6), key.colour)
        for start, end in STROKES.get(key.mark, []):
            self.line((x + start, y, x + end, y), key.colour, key.width)
        self.text(x + 45, y, key.text, 14, "lm")

    def _add_scale_bar(self, right: float, y: float) -> None:
        ground_km_per_unit = self.layout.km_per_unit / self.scene.centre_scale
        km = round_step(80 * ground_km_per_unit)
        left = right - km / ground_km_per_unit
        middle = (left + right) / 2
        self.rectangle((left, y - 3, right, y + 3), "white", INK)
        self.rectangle((left, y - 3, middle, y + 3), INK, INK)
        self.text(middle, y - 10, f"{number_text(km)} km", 14, "ms")
        if abs(self.scene.corner_scale / self.scene.centre_scale - 1) > 0.02:
            self.text(middle, y + 9, "at the map's centre", 11, "ma", FAINT_INK)
