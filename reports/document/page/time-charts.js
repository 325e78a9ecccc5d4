// Load over time, drawn by dygraphs.

// Charts are drawn a few at a time, so that a page with many ports opens at once.
const waitingCharts = [];
const drawnCharts = [];

function drawWaiting(count) {
    drawnCharts.push(...waitingCharts.splice(0, count).map(draw => draw()));
    if (waitingCharts.length > 0) setTimeout(drawWaiting, 0, 4);
}

function drawThreshold(canvas, area, graph) {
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

// `rows` are [Date, value, ...] with NaN for a gap; `series` are {name, colour}.
function timeChart(rows, series, unit, options) {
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
    waitingCharts.push(
        () => chart.graph = new Dygraph(plot, rows, {
            labels: ['time', ...series.map((one, i) => `series${i}`)],
            colors: series.map(one => one.colour),
            labelsUTC: true,
            legend: 'never',
            valueRange: [0, (unit === '%' ? Math.max(highest, threshold) : highest || 1) * 1.15],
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
            underlayCallback: unit === '%' ? drawThreshold : null,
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

function loadChart(chart) {
    const rows = risingDates(chart.times).map((date, i) => {
        const values = chart.series.map(series => series.values[i]);
        const isGap = values.every(value => value === null);
        const row = [date, ...values.map(value => isGap ? NaN : value ?? 0)];
        return Object.assign(row, {known: [date, ...values]});
    });
    const series = chart.series.map(one => ({name: one.name, colour: colourOf(one)}));
    return timeChart(
        rows, series, chart.unit,
        {stackedGraph: true, stackedGraphNaNFill: 'none', fillAlpha: 0.8, strokeWidth: 0.6});
}
