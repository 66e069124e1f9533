// Draws lines over time into an SVG element.

const MARGIN = {left: 52, right: 4, top: 8, bottom: 20};
const SPAN_MINUTES = [1, 2, 4, 10];

/** A scale gives the values to label, and for any value its share of the height. This one's top has a round half. */
export function linear(most) {
  const unit = 10 ** Math.floor(Math.log10(most));
  const top = [1, 2, 3, 4, 6, 8, 10].map(step => step * unit).find(round => round >= most && round % 2 === 0);
  return {ticks: [0, top / 2, top], share: value => value / top};
}

/** From 1 up, so that a burst of long waits does not flatten the usual times. */
export function logarithmic(most) {
  const decades = Math.ceil(Math.log10(most));
  return {ticks: Array.from({length: decades + 1}, (_, i) => 10 ** i), share: value => Math.log10(Math.max(1, value)) / decades};
}

/** Each series names a field of the samples and a colour. A sample whose field is null leaves a gap. */
export function drawChart(svg, samples, {series, scale, format}) {
  const right = svg.clientWidth - MARGIN.right;
  const bottom = svg.clientHeight - MARGIN.bottom;
  const end = samples.at(-1)?.at ?? 0;
  const span = 60_000 * (SPAN_MINUTES.find(minutes => 60_000 * minutes >= end) ?? SPAN_MINUTES.at(-1));
  const shown = samples.filter(sample => sample.at >= end - span);
  const {ticks, share} = scale(Math.max(2, ...series.flatMap(({field}) => shown.map(sample => sample[field] ?? 0))));
  const x = at => Math.max(MARGIN.left, right - (right - MARGIN.left) * (end - at) / span);
  const y = value => bottom - (bottom - MARGIN.top) * share(value);

  const unready = shown.map((sample, i) =>
    sample.ready || i === 0 ? '' : `M${x(shown[i - 1].at)} ${MARGIN.top}H${x(sample.at)}V${bottom}H${x(shown[i - 1].at)}Z`);
  const valueAxis = ticks.flatMap(value => [
    shape('path', {class: 'grid', d: `M${MARGIN.left} ${y(value)}H${right}`}),
    shape('text', {x: MARGIN.left - 8, y: y(value) + 4, 'text-anchor': 'end'}, format(value)),
  ]);
  const timeAxis = [[span, 'start'], [span / 2, 'middle'], [0, 'end']].map(([age, anchor]) =>
    shape('text', {x: x(end - age), y: bottom + 17, 'text-anchor': anchor}, ago(age)));
  const lines = series.map(({field, colour}) => shape('path', {class: `line ${colour}`, d: line(shown, field, x, y)}));
  // The first series matters most, so it lies on top.
  svg.replaceChildren(shape('path', {class: 'unready', d: unready.join('')}), ...valueAxis, ...timeAxis, ...lines.reverse());
}

/** A stretch begins with a step of no length, which shows a lone sample as a dot. */
function line(samples, field, x, y) {
  return samples.map((sample, i) => {
    if (sample[field] === null) return '';
    const point = `${x(sample.at).toFixed(1)} ${y(sample[field]).toFixed(1)}`;
    return i > 0 && samples[i - 1][field] !== null ? `L${point}` : `M${point}h0`;
  }).join('');
}

function ago(millis) {
  if (millis === 0) return 'now';
  return millis < 60_000 ? `${millis / 1000} s ago` : `${millis / 60_000} min ago`;
}

function shape(name, attributes, text = '') {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text;
  return element;
}
