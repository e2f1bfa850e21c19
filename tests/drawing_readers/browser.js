// Runs in Chromium, after a script that sets `drawings` and `pictures` to lists of SVG texts.
// Writes what it finds as JSON into the page.

const SAMPLES = 48;
const SVG = "image/svg+xml";

function loaded(element) {
  return new Promise((resolve) => (element.onload = element.onerror = resolve));
}

// As 0xRRGGBB, or null if the paint shows nothing. No drawing has a server that exists.
function inkOf(paint, opacity) {
  const numbers = paint.match(/rgba?\((.*)\)/)?.[1].split(",").map(Number);
  if (!numbers || numbers[3] === 0 || Number(opacity) === 0) return null;
  return (numbers[0] << 16) | (numbers[1] << 8) | numbers[2];
}

function describeShape(shape, toUserUnits) {
  const style = shape.ownerDocument.defaultView.getComputedStyle(shape);
  const isShown = shape.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  if (!isShown || shape.closest("defs, symbol") || shape.getClientRects().length === 0) return null;
  const hasWidth = parseFloat(style.strokeWidth) > 0;
  const stroke = hasWidth ? inkOf(style.stroke, style.strokeOpacity) : null;
  const rgb = stroke ?? inkOf(style.fill, style.fillOpacity);
  if (rgb === null) return null;
  const map = toUserUnits.multiply(shape.getScreenCTM());
  const length = shape.getTotalLength();
  if (length === 0) return null;
  const points = Array.from({ length: SAMPLES + 1 }, (_, i) => {
    const point = shape.getPointAtLength((length * i) / SAMPLES).matrixTransform(map);
    return [point.x, point.y];
  });
  const scale = Math.sqrt(Math.abs(map.a * map.d - map.b * map.c));
  const width = style.strokeWidth.endsWith("%") ? null : parseFloat(style.strokeWidth) * scale;
  const step = (length / SAMPLES) * Math.hypot(map.a, map.b, map.c, map.d);
  return { name: shape.closest("[id]")?.id, rgb, width: stroke === null ? 0 : width, points, step };
}

function describeDrawing(frame, text) {
  const root = new DOMParser().parseFromString(text, SVG).documentElement;
  frame.contentDocument.documentElement.replaceWith(root);
  const page = root.getScreenCTM();
  const shapes = [...root.querySelectorAll("path, rect, circle, ellipse, line, polyline, polygon")];
  const box = root.getBoundingClientRect();
  return {
    scale: [page.a, page.d],
    shift: [page.e, page.f],
    size: [box.width, box.height],
    shapes: shapes.map((shape) => describeShape(shape, page.inverse())).filter(Boolean),
  };
}

// Rows of x, y and 0xRRGGBB, for the pixels that are wholly covered.
async function inkedPixels(text) {
  const image = new Image();
  image.src = `data:${SVG},${encodeURIComponent(text)}`;
  await loaded(image);
  const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const bytes = context.getImageData(0, 0, image.width, image.height).data;
  const pixels = [];
  for (let i = 0; i < bytes.length / 4; i++) {
    const [red, green, blue, alpha] = bytes.subarray(4 * i, 4 * i + 4);
    if (alpha === 255)
      pixels.push([i % image.width, Math.floor(i / image.width), (red << 16) | (green << 8) | blue]);
  }
  return pixels;
}

async function run() {
  const frame = Object.assign(document.createElement("iframe"), { srcdoc: "<!DOCTYPE html>" });
  await loaded(document.body.appendChild(frame));
  const found = { drawings: drawings.map((text) => describeDrawing(frame, text)), pictures: [] };
  for (const text of pictures) found.pictures.push(await inkedPixels(text));
  return found;
}

run()
  .catch((error) => ({ error: error.stack }))
  .then((found) => (document.querySelector("pre").textContent = JSON.stringify(found)));
