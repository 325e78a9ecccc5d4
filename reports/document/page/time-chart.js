// The one chart over time, drawn by dygraphs. A chart is described by:
//
//   rows       [time in ms, value, ...]; a null value is unknown
//   series     {name, colour} for each value, and any options that dygraphs has for a series
//   unit       of the values
//   title(i)   the words for the time of row i
//   totals     if the values add up: their total in each row
//   limit      a percentage to draw a line at, or nothing
//   underlay   draws beneath the series, or nothing
//   options    any more options of dygraphs

// A chart is drawn when it is about to come into view, so that a long page opens at once.
const waitingCharts = new Map();
const drawnCharts = [];
const chartWatcher = new IntersectionObserver(
    entries =>
        entries.filter(entry => entry.isIntersecting).forEach(entry => drawChart(entry.target)),
    {rootMargin: '600px'});

function drawChart(plot) {
    if (!waitingCharts.has(plot)) return;
    drawnCharts.push(plot.graph = waitingCharts.get(plot)());
    waitingCharts.delete(plot);
    chartWatcher.unobserve(plot);
}

// A chart in a folded panel has no width yet, and goes on waiting.
function drawWaiting() {
    [...waitingCharts.keys()].filter(plot => plot.offsetWidth > 0).forEach(drawChart);
}

function drawLimit(limit, canvas, area, graph) {
    const y = Math.round(graph.toDomYCoord(limit)) + 0.5;
    canvas.save();
    canvas.strokeStyle = RED;
    canvas.setLineDash([5, 4]);
    canvas.beginPath();
    canvas.moveTo(area.x, y);
    canvas.lineTo(area.x + area.w, y);
    canvas.stroke();
    canvas.restore();
}

// An unknown value breaks a line, but in a stack it must not hide the others. When the clock is put
// back an hour repeats, but a chart's times must rise.
function drawnRows({rows, options}) {
    let latest = -Infinity;
    return rows.map(([time, ...values]) => {
        const blank = options.connectSeparatedPoints                     ? null :
            options.stackedGraph && values.some(value => value !== null) ? 0 :
                                                                           NaN;
        return [
            new Date(latest = Math.max(time, latest + 1)), ...values.map(value => value ?? blank)
        ];
    });
}

function highestValue({rows, totals, series, options, limit}) {
    const values = options.stackedGraph ?
        totals :
        rows.flatMap(
            row => row.slice(1).map((value, i) => Math.min(value, series[i].cap ?? Infinity)));
    return values.reduce((most, value) => Math.max(most, value), limit ?? 0) || 1;
}

// Of the library's gestures only the drag of a mouse is kept, so that a swipe scrolls the page.
function makeGraph(plot, chart) {
    const valueRange = chart.options.valueRange ?? [0, 1.12 * highestValue(chart)];
    const names = chart.series.map((one, i) => `series${i}`);
    const graph = new Dygraph(plot, drawnRows(chart), {
        labels: ['time', ...names],
        colors: chart.series.map(one => one.colour),
        series: Object.fromEntries(chart.series.map((one, i) => [names[i], one.options ?? {}])),
        labelsUTC: true,
        legend: 'never',
        valueRange,
        xRangePad: 5,
        gridLineColor: '#8f9aa840',
        axisLineColor: GREY,
        axes: {
            x: {drawGrid: false, pixelsPerLabel: 70, ...chart.timeAxis},
            y: {
                axisLabelFormatter: value => quantity(value, chart.unit),
                axisLabelWidth: chart.unit === '%' ? 36 : 62,
                pixelsPerLabel: 24
            },
        },
        interactionModel:
            {mousedown: Dygraph.defaultInteractionModel.mousedown, willDestroyContextMyself: true},
        zoomCallback: () => graph.updateOptions({valueRange}),
        underlayCallback: (...where) => {
            chart.underlay?.(...where);
            if (chart.limit) drawLimit(chart.limit, ...where);
        },
        ...chart.options,
    });
    return graph;
}

function nearestRow(rows, time) {
    return rows.reduce(
        (best, row, i) => Math.abs(row[0] - time) < Math.abs(rows[best][0] - time) ? i : best, 0);
}

function readingOf(chart, index) {
    const parts = chart.series.map((one, i) => [one.name, chart.rows[index][i + 1]])
                      .filter(([, value]) => value !== null || chart.totals);
    if (chart.totals && parts.length > 1) parts.push(['total', chart.totals[index]]);
    return [
        chart.title(index),
        ...parts.map(
            ([name, value]) =>
                `${name} ${value === null ? 'no data' : quantity(value, chart.unit)}`)
    ].join(' · ');
}

// A mouse, a finger and the arrow keys all pick a row, which is then read out.
function letPointsBeRead(plot, chart, reading) {
    const last = chart.rows.length - 1;
    let picked = last;
    const pick = index => {
        drawChart(plot);
        picked = Math.max(0, Math.min(index, last));
        const [from, to] = plot.graph.xAxisRange();
        if (chart.rows[picked][0] < from || chart.rows[picked][0] > to)
            plot.graph.updateOptions({dateWindow: null});
        plot.graph.setSelection(picked);
        reading.textContent = readingOf(chart, picked);
    };
    plot.tabIndex = 0;
    plot.onpointerdown = plot.onpointermove = event => plot.graph &&
        pick(nearestRow(
            chart.rows,
            plot.graph.toDataXCoord(event.clientX - plot.getBoundingClientRect().left)));
    plot.onfocus = () => pick(picked);
    plot.ondblclick = () => plot.graph.updateOptions({dateWindow: null});
    plot.onkeydown = event => {
        const page = Math.ceil(last / 20);
        const step = {
            ArrowLeft: -1,
            ArrowRight: 1,
            PageUp: -page,
            PageDown: page,
            Home: -last,
            End: last
        }[event.key];
        if (step === undefined) return;
        event.preventDefault();
        pick(picked + step);
    };
}

function zoomButtons(plot, rows) {
    const last = rows[rows.length - 1][0];
    const zoom = (name, length) => last - rows[0][0] > length ?
        button(
            name,
            () => plot.graph.updateOptions({dateWindow: length ? [last - length, last] : null})) :
        null;
    return last - rows[0][0] > DAY ?
        element('span', 'zoom', zoom('Last day', DAY), zoom('Last week', 7 * DAY), zoom('All', 0)) :
        null;
}

function timeChart(caption, description) {
    const chart = {options: {}, title: i => clockText(chart.rows[i][0]), ...description};
    if (!window.Dygraph || chart.rows.length === 0) return null;
    const plot = element('div', 'chart');
    const reading = element('p', 'reading', 'Point, tap or use the arrow keys to read a value.');
    const keys = [...chart.series.filter(one => one.key !== null), ...chart.moreKeys ?? []].map(
        one => element(
            'span', '', Object.assign(block(one.colour), {className: one.key ?? ''}), one.name));
    plot.setAttribute('role', 'img');
    plot.setAttribute('aria-label', caption);
    reading.setAttribute('aria-live', 'polite');
    letPointsBeRead(plot, chart, reading);
    waitingCharts.set(plot, () => makeGraph(plot, chart));
    chartWatcher.observe(plot);
    const legend = element(
        'div', 'legend', ...keys,
        chart.limit ? element('span', '', element('i', 'limit'), `${chart.limit}%`) : null,
        chart.zooms ? zoomButtons(plot, chart.rows) : null);
    return element(
        'figure', '', element('h4', '', caption), legend, plot,
        chart.note ? element('small', '', chart.note) : null, reading);
}

// Load slot by slot. `chart` has the times' totals, and says if they are thinned.
function loadChart(caption, chart, times, series, more) {
    return timeChart(caption, {
        rows: times.map((time, i) => [time * 1000, ...series.map(one => one.values[i])]),
        series,
        unit: chart.unit,
        totals: chart.totals,
        note: chart.thinning,
        zooms: true,
        ...more
    });
}
