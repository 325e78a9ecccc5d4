// z/OS beside z/VM: a panel for each network, and for each other type of adapter.

const OPERATIONS = {
    loads: 'PCI loads',
    stores: 'PCI stores',
    store_blocks: 'Store blocks',
    refreshes: 'Refreshes'
};

function platformsOf(chart) {
    return PLATFORMS.filter(({key}) => chart[key].user_count > 0);
}

function platformKeys(platforms) {
    return element(
        'div', 'legend',
        ...platforms.map(({name, colours}) => element('span', '', block(colours[0]), name)));
}

// Each platform has its own times. A null is a time of the other's, which the line passes over.
function trafficChart(chart, platforms) {
    const rows = new Map();
    platforms.forEach(({key}, column) => risingDates(chart[key].times).forEach((date, i) => {
        const row = rows.get(date.getTime()) ?? [date, ...platforms.map(() => null)];
        row[column + 1] = chart[key].values[i] ?? NaN;
        rows.set(date.getTime(), row);
    }));
    const series = platforms.map(platform => ({name: platform.name, colour: platform.colours[0]}));
    return timeChart(
        [...rows.values()].sort((a, b) => a[0] - b[0]), series, chart.unit,
        {connectSeparatedPoints: true, strokeWidth: 1});
}

// A column for each period, with z/VM's share at the bottom.
function shareChart(chart) {
    const [zos, zvm] = PLATFORMS;
    const known = chart.shares.filter(([, share]) => share !== null);
    const words = ([time, share]) => `${dateText(time * 1000)}: ${
        share === null ? 'no common data' : `z/VM ${quantity(share, '%')}`}`;
    const column = period => {
        const node = element('span', period[1] === null ? 'gap' : '');
        node.title = words(period);
        if (period[1] !== null)
            node.style.background =
                `linear-gradient(to top, ${zvm.colours[0]} ${period[1]}%, ${zos.colours[0]} 0)`;
        return node;
    };
    const ends = [...new Set([known[0], known[known.length - 1]])];
    return known.length === 0 ?
        null :
        captioned(
            `Share of each ${chart.share_unit}`,
            element(
                'div', '', platformKeys([zos, zvm]),
                element('div', 'shares', ...chart.shares.map(column)),
                element('div', 'ends', ...ends.map(period => element('span', '', words(period))))));
}

// An hour without data breaks the line.
function hourLine(hours, x, y, colour) {
    const steps = hours.map(
        (value, hour) => value === null ? '' :
                                          `${hours[hour - 1] === null || hour === 0 ? 'M' : 'L'}${
                                              x(hour)},${y(value)}H${x(hour + 1)}`);
    return svgElement('path', {d: steps.join(''), stroke: colour, class: 'hours'});
}

function hourChart(chart, platforms) {
    const values = platforms.flatMap(({key}) => chart[key].hours).filter(value => value !== null);
    if (values.length === 0) return null;
    const highest = Math.max(...values) || 1;
    const x = hour => 62 + 13.5 * hour;
    const y = value => 118 - 110 * value / highest;
    const svg = svgElement(
        'svg', {viewBox: '0 0 400 136', role: 'img', 'aria-label': 'Mean by hour of the day'});
    for (const value of [0, highest / 2, highest])
        svg.append(
            svgElement('line', {x1: x(0), x2: x(24), y1: y(value), y2: y(value), class: 'grid'}),
            svgElement(
                'text', {x: x(0) - 5, y: y(value) + 4, 'text-anchor': 'end'},
                quantity(value, chart.unit)));
    for (const hour of [0, 6, 12, 18, 24])
        svg.append(svgElement('text', {x: x(hour), y: 132, 'text-anchor': 'middle'}, `${hour}:00`));
    svg.append(...platforms.map(({key, colours}) => hourLine(chart[key].hours, x, y, colours[0])));
    return captioned(
        'Mean by hour of the day', element('div', 'forecast', platformKeys(platforms), svg));
}

// Each kind of operation has its own scale, since they differ by powers of ten.
function operationBars(chart, platforms) {
    const rows = report.compare_by_network.filter(
        row => row.type === chart.type && (row.pnet_id ?? null) === (chart.pnet_id ?? null) &&
            row.metric in OPERATIONS && platforms.some(({key}) => `${key}_per_mb` in row));
    const cells = rows.flatMap(row => {
        const values = platforms.map(({key}) => row[`${key}_per_mb`]);
        const highest = Math.max(...values.filter(Number.isFinite)) || 1;
        const bar = (value, i) =>
            value === undefined ? [element('span', ''), element('span', 'amount', 'unknown')] : [
                block(platforms[i].colours[0], 100 * value / highest),
                element('span', 'amount', quantity(value, ''))
            ];
        return [element('span', 'name', OPERATIONS[row.metric]), ...values.flatMap(bar)];
    });
    const bars = element('div', 'bars paired', ...cells);
    bars.style.setProperty('--platforms', platforms.length);
    return rows.length === 0 ?
        null :
        captioned('Operations for each MB', element('div', '', platformKeys(platforms), bars));
}

function userBars(side, platform) {
    const cells = side.users.flatMap(
        user =>
            [element('span', 'name', user.name),
             user.share_pct === null ? element('span', '') :
                                       block(platform.colours[0], user.share_pct),
             element('span', 'amount', quantity(user.share_pct, '%')),
    ]);
    const others = side.user_count - side.users.length;
    return captioned(
        `Who is behind ${platform.name}`,
        element(
            'div', '', element('div', 'bars', ...cells),
            others > 0 ? element('small', '', `and ${others} more`) : null));
}

function platformCharts(chart, platforms) {
    const measuring = platforms.filter(({key}) => chart[key].times.length > 0);
    const silent =
        platforms.filter(platform => !measuring.includes(platform)).map(({name}) => name);
    const subject = chart.unit === 'B/s' ? 'Data in and out' : 'Work units';
    return [
        silent.length > 0 ?
            element('p', 'lead', `${subject}: not measured by ${silent.join(' or ')}.`) :
            null,
        measuring.length > 0 ? captioned(subject, trafficChart(chart, measuring)) : null,
        element(
            'div', 'outlook', shareChart(chart), hourChart(chart, measuring),
            operationBars(chart, platforms)),
        element(
            'div', 'outlook',
            ...platforms.map(platform => userBars(chart[platform.key], platform))),
    ];
}

// What only one platform uses comes last and is folded, unless there is nothing else to see.
function platformPanels() {
    const isShared = chart => platformsOf(chart).length > 1;
    const shared = report.charts.types.filter(isShared);
    return [...shared, ...report.charts.types.filter(chart => !isShared(chart))].map(chart => {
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
