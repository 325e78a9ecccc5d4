// Weekly figures with their forecast and its range, drawn as SVG so that they print as they are.

const PLOT = {
    left: 38,
    right: 392,
    top: 10,
    bottom: 158,
    width: 400,
    height: 178
};

function monthTicks(first, last) {
    const step =
        [1, 2, 3, 6, 12, 60, 600].find(months => (last - first) / 2629800 / months <= 6) ?? 6000;
    const start = new Date(first * 1000);
    const ticks = [];
    for (let month = Math.ceil((start.getUTCMonth() + 1) / step) * step;; month += step) {
        const time = Date.UTC(start.getUTCFullYear(), month) / 1000;
        if (!(time <= last)) return ticks;
        ticks.push([time, dateText(time * 1000).slice('1 '.length)]);
    }
}

// Axes for points of [time, value, ...], with a line at `limit`. A wide range must not flatten the
// rest.
function plot(points, limit, description) {
    const first = Math.min(...points.map(([time]) => time));
    const last = Math.max(...points.map(([time]) => time), first + 1);
    const highest = 1.12 *
        Math.max(
            limit, ...points.flatMap(([, value, line]) => [value ?? 0, line ?? 0]),
            ...points.map(([, , , , high]) => Math.min(high ?? 0, 1.5 * limit)));
    const x = time =>
        PLOT.left + 6 + (PLOT.right - PLOT.left - 12) * (time - first) / (last - first);
    const y = value => PLOT.bottom - (PLOT.bottom - PLOT.top) * Math.min(value / highest, 1);
    const svg = svgElement(
        'svg',
        {viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: 'img', 'aria-label': description});
    const rule = (value, className) => svg.append(svgElement(
        'line', {x1: PLOT.left, x2: PLOT.right, y1: y(value), y2: y(value), class: className}));
    const step =
        [10, 20, 25, 50, 100].find(size => highest / size <= 6) ?? Math.ceil(highest / 500) * 100;
    for (let value = 0; value <= highest; value += step) {
        rule(value, 'grid');
        svg.append(svgElement(
            'text', {x: PLOT.left - 5, y: y(value) + 4, 'text-anchor': 'end'}, `${value}%`));
    }
    const ticks = monthTicks(first, last);
    (ticks.length ? ticks : [[(first + last) / 2, dateText((first + last) * 500)]])
        .forEach(
            ([time, name]) => svg.append(svgElement(
                'text', {
                    x: Math.min(x(time), PLOT.right - 16),
                    y: PLOT.height - 4,
                    'text-anchor': 'middle'
                },
                name)));
    rule(limit, 'limit');
    const path = (list, column) => list.filter(point => point[column] !== null)
                                       .map(point => `${x(point[0])},${y(point[column])}`);
    const line = (list, column, className) => svg.append(
        svgElement('polyline', {points: path(list, column).join(' '), class: className}));
    return {svg, x, y, path, line};
}

const WEEK_ROLES = {
    step: 'a new level begins',
    odd: 'odd week, left out',
    copied: 'assumed, left out',
    partial: 'too little data, left out',
    deciding: 'the peak that decides',
    one_off: 'one-off, not expected again',
};

function drawWeeks(chart, points, className) {
    for (const [time, value, , , , role] of points.filter(point => point[1] !== null)) {
        const x = chart.x(time);
        if (role === 'step' && !className) {
            const edge = (x + chart.x(time - 7 * DAY / 1000)) / 2;
            chart.svg.append(svgElement(
                'line', {x1: edge, x2: edge, y1: PLOT.top, y2: PLOT.bottom, class: 'step'}));
        }
        const words =
            [`Week of ${dateText(time * 1000)}: ${quantity(value, '%')}`, WEEK_ROLES[role]];
        chart.svg.append(svgElement(
            'circle', {
                cx: x,
                cy: chart.y(value),
                r: role === 'deciding' ? 4 : 2.8,
                class: `week ${className || (role === 'step' ? '' : role ?? '')}`
            },
            svgElement('title', {}, words.filter(Boolean).join('; '))));
    }
}

function chartKeys(...keys) {
    return element(
        'div', 'legend keys',
        ...keys.filter(Boolean).map(
            ([className, words]) => element('span', '', element('i', className), words)));
}

// A point is [time, weekly figure, line, low, high, role]. `before` is without the what-if.
function forecastChart(points, before, limit, description, [dots, line]) {
    const chart = plot([...points, ...before], limit, description);
    const range = [...chart.path(points, 4), ...chart.path(points, 3).reverse()];
    chart.svg.append(svgElement('polygon', {points: range.join(' '), class: 'range'}));
    chart.line(before, 2, 'trend before');
    drawWeeks(chart, before, 'before');
    chart.line(points, 2, 'trend');
    drawWeeks(chart, points, '');
    const roles =
        Object.entries(WEEK_ROLES).filter(([role]) => points.some(point => point[5] === role));
    return element(
        'div', 'forecast', chart.svg,
        chartKeys(
            ['week', dots], points.some(point => point[2] !== null) && ['trend', line],
            range.length > 0 && ['range', 'likely range'], ...roles,
            before.length > 0 && ['before', 'before the changes'], ['limit', `${limit}%`]));
}

function beforeAndAfterChart(after, before) {
    const chart =
        plot([...after, ...before], threshold, 'Daily peaks before and after the changes');
    chart.line(before, 1, 'trend before');
    chart.line(after, 1, 'trend');
    return element(
        'div', 'forecast', chart.svg,
        chartKeys(
            ['trend', 'after'], before.length > 0 && ['before', 'before'],
            ['limit', `${threshold}%`]));
}
