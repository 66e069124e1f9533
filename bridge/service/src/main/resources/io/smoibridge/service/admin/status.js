// Fills the page from status.json. A cause may quote the SMP, so every value goes in as text and never as markup.

import {drawChart, linear, logarithmic} from './chart.js';

const REFRESH_MILLIS = 2000;
const PATIENCE_MILLIS = 5000;
const UNKNOWN = '–';

const count = value => value?.toLocaleString('en', {maximumFractionDigits: value < 10 ? 1 : 0}) ?? UNKNOWN;
const short = value => value < 10_000 ? count(value) : value.toLocaleString('en', {notation: 'compact'});
const millis = value => value === null ? UNKNOWN : value < 1000 ? `${count(value)} ms` : `${count(value / 1000)} s`;
const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

const CHARTS = [
  {id: 'rate', scale: linear, format: short, series: [
    {field: 'replies', label: 'all', colour: 'first'},
    {field: 'unsuccessful', label: 'not succeeded', colour: 'second'},
  ]},
  {id: 'latency', scale: logarithmic, format: millis, series: [
    {field: 'p50', label: 'p50', colour: 'first'},
    {field: 'p99', label: 'p99', colour: 'second'},
    {field: 'smpP99', label: 'SMP p99', colour: 'faint'},
  ]},
  {id: 'backlog', scale: linear, format: short, series: [
    {field: 'backlog', label: 'waiting', colour: 'first'},
  ]},
  {id: 'flow', scale: linear, format: short, series: [
    {field: 'inFlight', label: 'in flight', colour: 'first'},
    {field: 'limit', label: 'limit', colour: 'faint'},
  ]},
];

function element(name, className, ...content) {
  const made = document.createElement(name);
  made.className = className;
  made.append(...content);
  return made;
}

function judge({whyNotLive, whyNotReady, unreadyFor, paused, pausedFor, reloadFailed, restartNeeded, partitions, notForwarding, openDoubts, routes, longWait, warnings}) {
  const notices = [
    paused && `The setting “paused” has been on for ${duration(pausedFor)}, so requests wait in Kafka.`,
    ...warnings,
    openDoubts > 0 && `${counted(openDoubts, 'write')} in doubt. “smoi-bridge doubts list” shows which.`,
    openDoubts === null && whyNotReady.length === 0 && 'The doubts cannot be counted for now. If that lasts, the log says why.',
    ...routes.filter(({oldest}) => oldest > longWait).map(({topic, oldest}) => `A request has waited in ${topic} for ${duration(oldest)}.`),
    notForwarding > 0 && 'Some partitions do not forward, so a retry through another partitioner could run twice.',
    reloadFailed && 'The changed configuration was refused, and the earlier one is in force. The log says why.',
    restartNeeded && 'A changed setting waits for a restart. The log names it.',
  ].filter(Boolean);
  const causes = [...whyNotLive, ...whyNotReady, ...notices];
  if (whyNotLive.length > 0) return ['bad', 'Stuck', causes];
  if (whyNotReady.length > 0) return ['bad', `Not ready for ${duration(unreadyFor)}`, causes];
  if (paused) return ['warn', 'Paused', causes];
  const verdict = partitions === 0 ? 'Standing by' : 'Serving';
  return notices.length > 0 ? ['warn', `${verdict}, but needs attention`, causes] : ['good', verdict, ['Kafka and the SMP answer.']];
}

function showHealth(tone, verdict, causes) {
  const health = document.getElementById('health');
  // Left alone while it says the same, so that a cause can be selected and a screen reader does not repeat it.
  const said = JSON.stringify([verdict, causes]);
  if (health.dataset.said === said) return;
  health.dataset.said = said;
  health.className = tone;
  health.querySelector('h2').textContent = verdict;
  health.querySelector('ul').replaceChildren(...causes.map(cause => element('li', '', cause)));
  document.title = `${verdict} · SMOI Bridge`;
}

function showTile(id, tone, value, detail) {
  const tile = document.getElementById(id);
  tile.className = tone;
  tile.querySelector('b').textContent = value;
  tile.querySelector('p').textContent = value === UNKNOWN ? 'not known yet' : detail;
}

function showTiles({sessions, connections, slots, breakerOpen, breakerOpenings, partitions, standby, notForwarding, openDoubts}) {
  showTile('sessions', sessions === 0 ? 'bad' : '', count(sessions), `${counted(connections, 'connection')}, ${counted(slots, 'slot')}`);
  showTile('breaker', breakerOpen ? 'bad' : '', ['Closed', 'Open'][breakerOpen] ?? UNKNOWN,
    ['has never opened', 'has opened once'][breakerOpenings] ?? `has opened ${count(breakerOpenings)} times`);
  showTile('partitions', notForwarding ? 'warn' : '', count(partitions),
    `served, and ${count(standby)} on standby${notForwarding ? `, ${count(notForwarding)} not forwarding` : ''}`);
  showTile('doubts', openDoubts ? 'warn' : '', count(openDoubts), 'of all instances');
}

function showCharts(history) {
  for (const chart of CHARTS) {
    const {id, format, series} = chart;
    const figure = document.getElementById(id);
    figure.querySelector('p').replaceChildren(...series.map(({field, label, colour}) =>
      element('span', `key ${colour}`, `${label} `, element('b', '', format(history.at(-1)?.[field] ?? null)))));
    drawChart(figure.querySelector('svg'), history, chart);
  }
}

function showRoutes({routes, rejected}) {
  const figures = ['SUCCEEDED', 'PARTIAL', 'FAILED', 'REJECTED', 'UNKNOWN'];
  const cells = route => [route.topic, count(route.backlog), route.oldest >= 1 ? duration(route.oldest) : UNKNOWN, ...figures.map(field => count(route[field]))];
  document.getElementById('routes').replaceChildren(...routes.map(route => element('tr', '', ...cells(route).map(text => element('td', '', text)))));
  const codes = Object.entries(rejected).map(([code, times]) => `${count(times)} ${code}`);
  const details = [
    ...routes.filter(({contents}) => contents).map(({topic, contents}) => `Waiting in ${topic}. ${contents}`),
    ...codes.length > 0 ? [`Rejected in the last 10 minutes: ${codes.join(', ')}.`] : [],
  ];
  document.getElementById('details').replaceChildren(...details.map(text => element('p', '', text)));
}

function duration(seconds) {
  const [unit, size] = [['day', 86_400], ['hour', 3600], ['minute', 60]].find(([, size]) => seconds >= 2 * size) ?? ['second', 1];
  return counted(Math.floor(seconds / size), unit);
}

async function fetchStatus() {
  try {
    const answer = await fetch('status.json', {signal: AbortSignal.timeout(PATIENCE_MILLIS)});
    return answer.ok ? await answer.json() : null;
  } catch {
    return null;
  }
}

async function refresh(lastAnswer) {
  const status = await fetchStatus();
  setTimeout(refresh, REFRESH_MILLIS, status ? new Date() : lastAnswer);
  document.querySelector('main').classList.toggle('stale', !status);
  if (!status) {
    const age = lastAnswer ? ` The figures below are from ${lastAnswer.toLocaleString()}.` : '';
    showHealth('bad', 'No answer', [`The bridge has stopped, or cannot be reached from here.${age}`]);
    return;
  }
  document.getElementById('instance').textContent = `${location.host} · version ${status.version} · up ${duration(status.uptime)}`;
  showHealth(...judge(status));
  showTiles(status);
  showCharts(status.history);
  showRoutes(status);
}

refresh();
