// Draws the charts from the page's JSON document. Text from the data is only ever set as text.
'use strict';

const report = JSON.parse(document.getElementById('document').textContent);
const threshold = report.settings.threshold_pct;

const DAY = 86400000;
const PLATFORMS = [
    {key: 'zos', name: 'z/OS', colours: ['#2b63b8', '#74a9e8', '#173a70', '#3aa6a6', '#8b7fd6']},
    {key: 'zvm', name: 'z/VM', colours: ['#e08a1e', '#f2c063', '#b0521c', '#d9738f', '#8a6a2a']},
];
const GREY = '#aab4c0';
const RED = '#c22d2d';

function element(tag, className, ...children) {
    const node = document.createElement(tag);
    node.className = className;
    node.append(...children.filter(child => child !== null && child !== undefined));
    return node;
}

function block(colour, percentWide) {
    const node = element('i', '');
    node.style.background = colour;
    if (percentWide !== undefined) node.style.width = `${Math.min(percentWide, 100)}%`;
    return node;
}

function quantity(value, unit) {
    if (!Number.isFinite(value)) return '–';
    if (unit === '%') return `${Number(value.toFixed(1))}%`;
    const power = Math.min(Math.max(Math.floor(Math.log10(Math.abs(value) || 1) / 3), 0), 5);
    return `${Number((value / 1000 ** power).toPrecision(3))} ${
            ['', 'k', 'M', 'G', 'T', 'P'][power]}${unit}`;
}

// Times are on the report's own clock, which the page treats as UTC.
function clockText(time) {
    return new Date(time).toISOString().slice(0, 16).replace('T', ' ');
}

// A system keeps its colour on every port.
const systemColours = new Map();

function colourOf(series) {
    const platform = PLATFORMS.find(candidate => candidate.key === series.platform);
    const names = systemColours.get(platform) ?? systemColours.set(platform, []).get(platform);
    if (!names.includes(series.name)) names.push(series.name);
    return platform ? platform.colours[names.indexOf(series.name) % platform.colours.length] : GREY;
}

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
        'div', '',
        element('div', 'legend', ...keys, when, options.series ? null : zoomButtons(chart, rows)),
        plot);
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

function trendChart(chart) {
    if (chart.trend.length === 0)
        return element(
            'p', 'lead',
            chart.unit === '%' ? 'There is not yet a week of data.' :
                                 'Without a utilization there is no trend.');
    const rows = chart.trend.map(([time, basis, line]) => [new Date(time * 1000), basis, line]);
    const series = [
        {name: `Weekly ${report.settings.basis}`, colour: '#173a70'},
        {name: 'Forecast', colour: '#74a9e8'}
    ];
    return timeChart(rows, series, '%', {
        xRangePad: 8,
        series: {
            series0: {strokeWidth: 0, drawPoints: true, pointSize: 3.5},
            series1: {strokeWidth: 2}
        },
    });
}

function heatMap(chart) {
    if (chart.hours_of_week.length === 0)
        return element('p', 'lead', 'This needs slots of an hour or less.');
    const highest = Math.max(...chart.hours_of_week) || 1;
    const grid = element('div', 'heat');
    ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'].forEach((day, row) => {
        grid.append(element('span', '', day));
        chart.hours_of_week.slice(24 * row, 24 * row + 24).forEach((value, hour) => {
            const isOver = chart.unit === '%' && value >= threshold;
            const cell = value === null ?
                element('i', 'gap') :
                block(isOver ? RED : `hsl(216 62% ${96 - 66 * value / highest}%)`);
            cell.title =
                `${day} ${hour}:00, ${value === null ? 'no data' : quantity(value, chart.unit)}`;
            grid.append(cell);
        });
    });
    grid.append(
        element('span', ''),
        ...[0, 3, 6, 9, 12, 15, 18, 21].map(hour => element('span', 'hour', `${hour}:00`)));
    return element(
        'div', '', grid,
        element(
            'div', 'legend',
            element(
                'span', 'when',
                `Darkest: ${quantity(Math.max(...chart.hours_of_week), chart.unit)}`)));
}

function ownerBars(chart) {
    const cells = chart.top_owners.flatMap(owner => {
        const system = chart.series.find(series => series.name === owner.system);
        return [
            element('span', 'name', `${owner.owner ?? 'No owner'} on ${owner.system}`),
            block(colourOf(system), owner.share_pct),
            element('span', 'amount', quantity(owner.share_pct, '%')),
        ];
    });
    return cells.length ? element('div', 'bars', ...cells) :
                          element('p', 'lead', 'No load was measured.');
}

function captioned(caption, content) {
    return element('div', '', element('h4', '', caption), content);
}

function portFacts(port) {
    const trend = port.trend_points_per_month;
    const facts = [
        [`Recent ${report.settings.basis}`, quantity(port.recent_pct, '%')],
        ['Peak', quantity(port.peak_pct, '%')],
        ['Peak rate', quantity(port.peak_mb_per_s * 1e6, 'B/s')],
        ['If another card is lost', quantity(port.failover_peak_pct, '%')],
        [
            'Trend, points a month',
            trend === undefined ? '–' : `${trend >= 0.05 ? '+' : ''}${Number(trend.toFixed(1))}`
        ],
        [`Reaches ${threshold}%`, port.threshold_date ?? '–'],
    ];
    return element(
        'dl', 'facts',
        ...facts.filter(([, value]) => value !== '–')
            .map(
                ([name, value]) =>
                    element('div', '', element('dt', '', name), element('dd', '', value))));
}

function portPanel(port, index) {
    const chart = report.charts.ports[index];
    const about = [
        port.label, port.speed_gbps && `${port.speed_gbps} Gb/s`,
        port.pnet_id && `network ${port.pnet_id}`
    ];
    const panel = element(
        'article', 'card panel',
        element(
            'div', 'title', element('h3', '', chart.title),
            element('span', `pill ${port.status}`, port.status),
            element('span', 'about', about.filter(Boolean).join(' · '))),
        portFacts(port), loadChart(chart),
        element(
            'div', 'trio', captioned('Weekly trend and forecast', trendChart(chart)),
            captioned('Mean by hour and weekday', heatMap(chart)),
            captioned('Top owners', ownerBars(chart))));
    panel.id = `port-${index}`;
    return panel;
}

function comparisonBars(type) {
    const cells = report.compare_by_type.filter(row => row.type === type).flatMap(row => {
        const means = PLATFORMS.map(platform => row[`${platform.key}_mean`]);
        const highest = Math.max(...means.filter(Number.isFinite)) || 1;
        return [
            element('span', 'name', row.metric.replace('_', ' ')),
            ...means.flatMap(
                (mean, i) =>
                    [mean === undefined ? element('span', '') :
                                          block(PLATFORMS[i].colours[0], 100 * mean / highest),
                     element(
                         'span', 'amount',
                         quantity(mean, row.metric.startsWith('bytes') ? 'B/s' : '/s')),
        ]),
        ];
    });
    return element('div', 'bars paired', ...cells);
}

// Each platform has its own times. A null is a time of the other's, which the line passes over.
function comparisonChart(chart) {
    const rows = new Map();
    PLATFORMS.forEach(({key}, column) => risingDates(chart[key].times).forEach((date, i) => {
        const row = rows.get(date.getTime()) ?? [date, null, null];
        row[column + 1] = chart[key].values[i] ?? NaN;
        rows.set(date.getTime(), row);
    }));
    const series = PLATFORMS.map(platform => ({name: platform.name, colour: platform.colours[0]}));
    return timeChart(
        [...rows.values()].sort((a, b) => a[0] - b[0]), series, chart.unit,
        {connectSeparatedPoints: true, strokeWidth: 1});
}

function typePanel(chart) {
    return element(
        'article', 'card panel', element('div', 'title', element('h3', '', chart.title)),
        element(
            'div', 'pair',
            captioned('Mean rates: z/OS above, z/VM below', comparisonBars(chart.type)),
            captioned(
                chart.unit === 'B/s' ? 'Data in and out' : 'Work units', comparisonChart(chart))));
}

function decorateCapacityRow(row, index) {
    const port = report.capacity[index];
    const status = row.querySelector('.status');
    status.replaceChildren(element('span', `pill ${port.status}`, port.status));
    const name = row.querySelector('.pchid') ?? row.cells[0];
    name.replaceChildren(
        Object.assign(element('a', '', name.textContent), {href: `#port-${index}`}));
    if (port.recent_pct === undefined) return;
    const mark = element('b', '');
    mark.style.left = `${Math.min(threshold, 100)}%`;
    row.querySelector('.recent_pct')
        .append(element('span', `meter ${port.status}`, block('', port.recent_pct), mark));
}

// The tables are written with the names that programs use.
function spellNamesForPeople() {
    const words = {zos: 'z/OS', zvm: 'z/VM', pchid: 'PCHID', pfid: 'PFID', pcie: 'PCIe'};
    report.charts.types.forEach(chart => words[chart.type] = chart.title);
    document.querySelectorAll('th, td.type, td.platform').forEach(cell => {
        const text = cell.textContent.replace(/\w+/g, word => words[word] ?? word);
        cell.textContent =
            cell.tagName === 'TH' ? text.replace(/^[a-y]/, first => first.toUpperCase()) : text;
    });
}

function shortenFindings() {
    const list = document.querySelector('ol.findings');
    if (!list || list.children.length <= 10) return;
    const button = element('button', '', `Show all ${list.children.length} findings`);
    button.onclick = () => {
        list.classList.remove('shortened');
        button.remove();
    };
    list.classList.add('shortened');
    list.after(button);
}

function byUrgency(first, second) {
    const rank = port => ['over', 'watch', 'ok', 'unknown'].indexOf(port.status);
    return rank(first) - rank(second) || (second.recent_pct ?? 0) - (first.recent_pct ?? 0);
}

// Charts do not follow the layout of printed pages, so the screen takes their width first.
function setPaperWidth(isOnPaper) {
    document.body.classList.toggle('paper', isOnPaper);
    drawWaiting(Infinity);
    drawnCharts.forEach(graph => graph.resize());
}

document.querySelectorAll('main details').forEach(details => details.open = false);
const portsByUrgency =
    [...report.capacity].sort(byUrgency).map(port => report.capacity.indexOf(port));
const capacityRows = document.querySelectorAll('table.capacity tbody tr');
capacityRows.forEach(decorateCapacityRow);
portsByUrgency.forEach(index => capacityRows[index].parentNode.append(capacityRows[index]));
spellNamesForPeople();
shortenFindings();
document.getElementById('type-charts').append(...report.charts.types.map(typePanel));
document.getElementById('port-charts')
    .append(...portsByUrgency.map(index => portPanel(report.capacity[index], index)));
drawWaiting(8);
window.addEventListener('beforeprint', () => setPaperWidth(true));
window.addEventListener('afterprint', () => setPaperWidth(false));
