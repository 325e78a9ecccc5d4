// Weekly figures with their forecast and its range.

const BLUE = PLATFORMS[0].colours[0];

const WEEK_ROLES = {
    step: {name: 'a new level begins', colour: '#9a78e0', key: 'dot'},
    odd: {name: 'odd week, left out', colour: GREY, key: 'dot'},
    copied: {name: 'assumed, left out', colour: PLATFORMS[1].colours[0], key: 'dot'},
    partial: {name: 'too little data, left out', colour: PLATFORMS[1].colours[1], key: 'dot'},
    deciding: {name: 'the peak that decides', colour: RED, key: 'dot'},
    one_off: {name: 'one-off, not expected again', colour: GREY, key: 'dot'},
};

// Joins lists of points [seconds, value, ...] into rows, with so many values from each list.
function joinPoints(...lists) {
    const rows = new Map();
    const width = lists.reduce((sum, [, count]) => sum + count, 0);
    let first = 1;
    for (const [points, count] of lists) {
        for (const [time, ...values] of points) {
            if (!rows.has(time)) rows.set(time, [time * 1000, ...Array(width).fill(null)]);
            rows.get(time).splice(first, count, ...values.slice(0, count));
        }
        first += count;
    }
    return [...rows.values()].sort((a, b) => a[0] - b[0]);
}

function drawRange(points, canvas, area, graph) {
    const ranged = points.filter(point => point[3] !== null);
    canvas.fillStyle = `${BLUE}30`;
    canvas.beginPath();
    ranged.forEach(point => canvas.lineTo(...graph.toDomCoords(point[0] * 1000, point[4])));
    ranged.reverse().forEach(
        point => canvas.lineTo(...graph.toDomCoords(point[0] * 1000, point[3])));
    canvas.fill();
}

// A point is [time, weekly figure, line, low, high, role]. `before` is without the what-if. `words`
// has the names of the figure and the line, and a function that puts a point's time into words.
function forecastChart(caption, points, before, limit, words) {
    const rows = joinPoints([points, 4], [before, 2]);
    const roles = new Map(points.map(point => [point[0] * 1000, WEEK_ROLES[point[5]]]));
    const roleAt = index => roles.get(rows[index][0]);
    const has = column => rows.some(row => row[column] !== null);
    const drawPointCallback = (graph, name, canvas, x, y, colour, size, index) =>
        Dygraph.Circles.DEFAULT(
            graph, name, canvas, x, y, roleAt(index)?.colour ?? colour, roleAt(index) ? 4 : size);
    const dots = {strokeWidth: 0, drawPoints: true, pointSize: 2.5};
    // A wide range must not flatten the rest.
    const unseen = {
        colour: BLUE,
        key: null,
        cap: 1.5 * limit,
        options: {strokeWidth: 0, highlightCircleSize: 0}
    };
    const moreKeys =
        [...new Set(roles.values()), has(3) && {name: 'likely range', colour: `${BLUE}30`}];
    return timeChart(caption, {
        rows,
        unit: '%',
        limit,
        moreKeys: moreKeys.filter(Boolean),
        series: [
            {name: words.figure, colour: BLUE, key: 'dot', options: {...dots, drawPointCallback}},
            {
                name: words.line,
                colour: BLUE,
                key: has(2) ? 'line' : null,
                options: {strokeWidth: 1.8}
            },
            {name: 'likely from', ...unseen},
            {name: 'up to', ...unseen},
            {name: `${words.figure} without the changes`, colour: GREY, key: null, options: dots},
            {name: 'without the changes', colour: GREY, key: before.length > 0 ? 'line' : null},
        ],
        title: index => [words.time(rows[index]), roleAt(index)?.name].filter(Boolean).join(', '),
        underlay: drawRange.bind(null, points),
        options: {connectSeparatedPoints: true},
    });
}

function beforeAndAfterChart(after, before) {
    const rows = joinPoints([after, 1], [before, 1]);
    return timeChart('Each day\'s peak, with and without the changes', {
        rows,
        unit: '%',
        limit: threshold,
        title: index => dateText(rows[index][0]),
        series: [
            {name: 'with the changes', colour: BLUE, key: 'line'},
            {name: 'without', colour: GREY, key: 'line'}
        ],
    });
}
