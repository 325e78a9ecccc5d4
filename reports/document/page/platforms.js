// z/OS beside z/VM: a panel for each network, and for each other type of adapter.

const OPERATIONS = {
    loads: 'PCI loads',
    stores: 'PCI stores',
    store_blocks: 'PCI store blocks',
    refreshes: 'PCI refreshes'
};

function platformsOf(chart) {
    return PLATFORMS.filter(({key}) => chart[key].user_count > 0);
}

function seriesOf(platforms) {
    return platforms.map(({name, colours}) => ({name, colour: colours[0]}));
}

// `points` are [position, ...], with a value for each platform. Each value holds for a
// whole period, so the last period is given an end.
function periodChart(caption, points, platforms, {length, title, ...more}) {
    if (points.length < 2) return null;
    const rows = [];
    points.forEach((point, i) => {
        const values = platforms.map(platform => point[1 + PLATFORMS.indexOf(platform)]);
        rows.push(Object.assign([point[0], ...values], {start: point[0]}));
        if (i + 1 < points.length && points[i + 1][0] - point[0] < 1.5 * length) return;
        rows.push(Object.assign([point[0] + length - 1, ...values], {start: point[0]}));
        if (i + 1 < points.length)
            rows.push(Object.assign(
                [point[0] + length, ...values.map(() => null)], {start: point[0] + length}));
    });
    const total = row => row.slice(1).some(value => value !== null) ?
        row.slice(1).reduce((sum, value) => sum + value, 0) :
        null;
    return timeChart(caption, {
        rows,
        series: seriesOf(platforms),
        totals: rows.map(total),
        title: i => title(rows[i].start),
        ...more,
        options: {stepPlot: true, strokeWidth: 1.5, ...more.options}
    });
}

function inMilliseconds(points, each) {
    return points.map(([position, ...rest]) => [position * each, ...rest]);
}

function shareChart(chart, platforms) {
    const unit = chart.share_unit;
    return periodChart(
        `Share of each ${unit}`, inMilliseconds(chart.shares_of_all, 1000), platforms, {
            unit: '%',
            length: {day: DAY, week: 7 * DAY, month: 30 * DAY}[unit],
            title: start => `${unit === 'day' ? '' : `The ${unit} from `}${dateText(start)}`,
            options: {
                stackedGraph: true,
                stackedGraphNaNFill: 'none',
                fillAlpha: 0.85,
                strokeWidth: 0.5,
                valueRange: [0, 101]
            }
        });
}

function meanCharts(chart, platforms) {
    const hour = DAY / 24;
    const hourText = time => `${Math.round(time / hour)}:00`;
    const ticker = () => [0, 6, 12, 18].map(at => ({v: at * hour, label: hourText(at * hour)}));
    return [
        periodChart(
            'Mean of each day', inMilliseconds(chart.days, 1000), platforms,
            {unit: chart.unit, length: DAY, title: dateText}),
        periodChart('Mean by hour of the day', inMilliseconds(chart.hours, hour), platforms, {
            unit: chart.unit,
            length: hour,
            title: start => `The hour from ${hourText(start)}`,
            timeAxis: {ticker}
        }),
    ];
}

// The kinds of operation differ by powers of ten, so they are given as numbers and not as bars.
function operationFigures(chart, platforms) {
    const rows = report.compare_by_network.filter(
        row => row.type === chart.type && (row.pnet_id ?? null) === (chart.pnet_id ?? null) &&
            row.metric in OPERATIONS && platforms.some(({key}) => `${key}_per_mb` in row));
    const figure = value =>
        element('span', '', value === undefined ? 'unknown' : quantity(value, ''));
    const grid = element(
        'div', 'operations', element('b', ''), ...platforms.map(({name}) => element('b', '', name)),
        ...rows.flatMap(
            row =>
                [element('span', 'name', OPERATIONS[row.metric]),
                 ...platforms.map(({key}) => figure(row[`${key}_per_mb`]))]));
    grid.style.setProperty('--platforms', platforms.length);
    return rows.length === 0 ? null : captioned('Operations for each MB', grid);
}

function userBars(chart, platforms) {
    const users = platforms.flatMap(
        ({key, colours}) => chart[key].users.map(
            user => ({name: user.name, colour: colours[0], percent: user.share_of_all_pct})));
    const others = platforms.reduce((sum, {key}) => sum + chart[key].user_count, -users.length);
    if (!users.some(user => user.percent > 0)) return null;
    return captioned(
        'Who is behind it: each user\'s share of all',
        bars(users.sort((a, b) => b.percent - a.percent)),
        others > 0 ? element('small', '', `and ${others} more`) : null);
}

function platformCharts(chart, platforms) {
    const measuring = platforms.filter(({key}) => chart[key].times.length > 0);
    const silent =
        platforms.filter(platform => !measuring.includes(platform)).map(({name}) => name);
    const subject = chart.unit === 'B/s' ? 'Data in and out' : 'Work units';
    const series =
        seriesOf(measuring).map((one, i) => ({...one, values: chart[measuring[i].key].values}));
    return [
        silent.length > 0 ?
            element('p', 'lead', `${subject}: not measured by ${silent.join(' or ')}.`) :
            null,
        measuring.length > 0 ? loadChart(subject, chart, chart[measuring[0].key].times, series) :
                               null,
        element('div', 'outlook', shareChart(chart, measuring), ...meanCharts(chart, measuring)),
        element('div', 'outlook', userBars(chart, measuring), operationFigures(chart, platforms)),
    ];
}

// What only one platform uses comes last and is folded, unless there is nothing else to see.
function platformPanels() {
    const charts = report.charts.types.filter(chart => platformsOf(chart).length > 0);
    const isShared = chart => platformsOf(chart).length > 1;
    const shared = charts.filter(isShared);
    return [...shared, ...charts.filter(chart => !isShared(chart))].map(chart => {
        const platforms = platformsOf(chart);
        const names = platforms.map(({name}) => name).join(', ');
        const title = [
            element('h3', '', chart.title),
            element('span', 'about', isShared(chart) ? names : `${names} only`)
        ];
        return panel(
            title, isShared(chart) || shared.length === 0, () => platformCharts(chart, platforms));
    });
}
