// The map's frames: see map_frame.h for their code. A pixel of 0 is off the mesh.

const FRONT_PIXEL = 127.5;
const shareOfPixel = (pixel) => (pixel - 1) / 253;

function unpack(text, size) {
  const code = atob(text);
  const pixels = new Uint8Array(size);
  for (let at = 0, out = 0; at < code.length;) {
    const lead = code.charCodeAt(at++);
    if (lead < 128) {
      for (let n = 0; n <= lead; n++) pixels[out++] = code.charCodeAt(at++);
    } else {
      const run = ((lead - 128) << 8) + code.charCodeAt(at++) + 1;
      pixels.fill(code.charCodeAt(at++), out, out + run);
      out += run;
    }
  }
  return pixels;
}

// For the pixels within `rings` of the mesh, pairs of a pixel and the nearest one on the mesh. The picture is
// cut to the true coast afterwards, which lies a little outside the mesh in places.
function shoreOf(pixels, { columns, rows }, rings) {
  const source = Int32Array.from(pixels, (pixel, index) => (pixel ? index : -1));
  const pairs = [];
  for (let ring = 0; ring < rings; ring++) {
    const added = [];
    for (let index = 0; index < source.length; index++) {
      if (source[index] >= 0) continue;
      const column = index % columns;
      const neighbour = [column > 0 ? index - 1 : -1, column + 1 < columns ? index + 1 : -1, index - columns, index + columns]
        .find((other) => other >= 0 && other < columns * rows && source[other] >= 0);
      if (neighbour !== undefined) added.push([index, source[neighbour]]);
    }
    for (const pair of added) {
      source[pair[0]] = pair[1];
      pairs.push(pair);
    }
  }
  return pairs;
}

// The level set of values at the pixels' centres, as segments [x, y, x, y] in km. `missing` marks no value.
function contour(values, { left, top, pixel, columns, rows }, level, missing) {
  const segments = [];
  for (let row = 0; row + 1 < rows; row++) {
    for (let column = 0; column + 1 < columns; column++) {
      const at = row * columns + column;
      const a = values[at], b = values[at + 1], c = values[at + columns + 1], d = values[at + columns];
      if ((a > level) === (b > level) && (a > level) === (c > level) && (a > level) === (d > level)) continue;
      if (a === missing || b === missing || c === missing || d === missing) continue;
      const corners = [[0, 0, a], [1, 0, b], [1, 1, c], [0, 1, d]];
      const ends = [];
      corners.forEach(([x, y, from], index) => {
        const [nextX, nextY, to] = corners[(index + 1) % 4];
        if ((from > level) === (to > level)) return;
        const along = (level - from) / (to - from);
        ends.push(left + (column + 0.5 + x + along * (nextX - x)) * pixel, top - (row + 0.5 + y + along * (nextY - y)) * pixel);
      });
      segments.push(ends.slice(0, 4));
      if (ends.length > 4) segments.push(ends.slice(4));
    }
  }
  return segments;
}

// Joins segments into lines, so that dashes run along them.
function chain(segments) {
  const keyOf = (segment, end) => segment[end].toFixed(4) + " " + segment[end + 1].toFixed(4);
  const meeting = new Map();
  for (const segment of segments) {
    for (const end of [0, 2]) meeting.set(keyOf(segment, end), [...(meeting.get(keyOf(segment, end)) ?? []), segment]);
  }
  const unused = new Set(segments);
  const walk = (segment, end) => {
    const points = [];
    while (segment) {
      unused.delete(segment);
      points.push(segment.slice(end, end + 2));
      const key = keyOf(segment, end);
      segment = meeting.get(key).find((other) => unused.has(other));
      if (segment) end = keyOf(segment, 0) === key ? 2 : 0;
    }
    return points;
  };
  const lines = [];
  for (const segment of unused) lines.push(walk(segment, 0).reverse().concat(walk(segment, 2)).flat());
  return lines;
}

// From sensitive to resistant. It darkens steadily, so it reads without colour vision and in grey.
const RAMP = [[226, 237, 243], [250, 226, 178], [243, 176, 102], [219, 118, 58], [184, 67, 31]];

const PALETTE = Array.from({ length: 256 }, (_, pixel) => {
  if (pixel === 0) return [0, 0, 0, 0];
  const position = Math.min(shareOfPixel(pixel), 1) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(position), RAMP.length - 2);
  return [...RAMP[stop].map((value, channel) => value + (position - stop) * (RAMP[stop + 1][channel] - value)), 255];
});
