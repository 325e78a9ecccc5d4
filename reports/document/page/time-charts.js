// Load over time, drawn by dygraphs.

// A chart is drawn when it is about to come into view, so that a long page opens at once.
const waitingCharts = new Map();
const drawnCharts = [];
const chartWatcher = new IntersectionObserver(
    entries =>
        entries.filter(entry => entry.isIntersecting).forEach(entry => drawChart(entry.target)),
    {rootMargin: '600px'});

function drawChart(plot) {
    if (!waitingCharts.has(plot)) return;
    drawnCharts.push(waitingCharts.get(plot)());
    waitingCharts.delete(plot);
    chartWatcher.unobserve(plot);
}

// A chart in a folded panel has no width yet, and goes on waiting.
function drawWaiting() {
    [...waitingCharts.keys()].filter(plot => plot.offsetWidth > 0).forEach(drawChart);
}

function drawThreshold(threshold, canvas, area, graph) {
    const y = Math.round(graph.toDomYCoord(threshold)) + 0.5;
    canvas.save();
    canvas.strokeStyle = canvas.fillStyle = RED;
    canvas.setLineDash([5, 4]);
    canvas.beginPath();
    canvas.moveTo(area.x, y);
    canvas.lineTo(area.x + area.w, y);
    canvas.stroke();
    canvas.font = '11px sans-serif';
    canvas.fillText(`Threshold ${threshold}%`, area.x + 4, y - 4);
    canvas.restore();
}

function zoomButtons(chart, rows) {
    const first = rows[0][0].getTime();
    const last = rows[rows.length - 1][0].getTime();
    const button = (name, length) => {
        const node = element('button', '', name);
        node.title = 'Drag across the chart to zoom; double-click to zoom out';
        node.onclick = () =>
            chart.graph.updateOptions({dateWindow: [Math.max(last - length, first), last]});
        return last - first > length || name === 'All' ? node : null;
    };
    return element(
        'span', 'zoom', button('Last day', DAY), button('Last week', 7 * DAY),
        button('All', Infinity));
}

// `rows` are [Date, value, ...] with NaN for a gap; `series` are {name, colour}. `options` are
// those of dygraphs, and a `threshold` to draw.
function timeChart(rows, series, unit, {threshold, ...options}) {
    if (!window.Dygraph || rows.length === 0)
        return element('p', 'none', window.Dygraph ? 'No data.' : 'This chart is missing.');
    const plot = element('div', 'chart');
    const when = element('span', 'when');
    const readings = series.map(() => element('b', ''));
    const keys =
        series.map((one, i) => element('span', '', block(one.colour), `${one.name} `, readings[i]));
    const show = row => {
        when.textContent = row ? clockText(row[0]) : '';
        readings.forEach(
            (node, i) => node.textContent = row ? quantity((row.known ?? row)[i + 1], unit) : '');
    };
    const highest = rows.reduce(
        (most, row) => Math.max(
            most,
            row.slice(1).reduce(
                (sum, value) =>
                    options.stackedGraph ? sum + (value || 0) : Math.max(sum, value || 0),
                0)),
        0);
    const chart = {};
    chartWatcher.observe(plot);
    waitingCharts.set(
        plot, () => chart.graph = new Dygraph(plot, rows, {
                  labels: ['time', ...series.map((one, i) => `series${i}`)],
                  colors: series.map(one => one.colour),
                  labelsUTC: true,
                  legend: 'never',
                  valueRange: [0, (Math.max(highest, threshold ?? 0) || 1) * 1.15],
                  gridLineColor: '#e6eaef',
                  axisLineColor: '#c5cdd7',
                  axes: {
                      x: {drawGrid: false, pixelsPerLabel: 80},
                      y: {
                          axisLabelFormatter: value => quantity(value, unit),
                          axisLabelWidth: unit === '%' ? 36 : 64,
                          pixelsPerLabel: 26
                      },
                  },
                  underlayCallback: threshold ? drawThreshold.bind(null, threshold) : null,
                  highlightCallback: (event, x, points, row) => show(rows[row]),
                  unhighlightCallback: () => show(null),
                  ...options,
              }));
    return element(
        'div', '', element('div', 'legend', ...keys, when, zoomButtons(chart, rows)), plot);
}

// When the clock is put back an hour repeats, but a chart's times must rise.
function risingDates(times) {
    let latest = -Infinity;
    return times.map(time => new Date(latest = Math.max(time * 1000, latest + 1)));
}
