// z/OS beside z/VM: a panel for each type of adapter.

// Linux has its place only where it was measured.
function platformsOf(chart) {
    return PLATFORMS.filter(({key}) => key !== 'linux' || chart.linux.times.length);
}

function comparisonBars(type, platforms) {
    const cells = report.compare_by_type.filter(row => row.type === type).flatMap(row => {
        const means = platforms.map(platform => row[`${platform.key}_mean`]);
        const highest = Math.max(...means.filter(Number.isFinite)) || 1;
        return [
            element('span', 'name', row.metric.replace('_', ' ')),
            ...means.flatMap(
                (mean, i) =>
                    [mean === undefined ? element('span', '') :
                                          block(platforms[i].colours[0], 100 * mean / highest),
                     element(
                         'span', 'amount',
                         quantity(mean, row.metric.startsWith('bytes') ? 'B/s' : '/s')),
        ]),
        ];
    });
    const bars = element('div', 'bars paired', ...cells);
    bars.style.setProperty('--platforms', platforms.length);
    return bars;
}

// Each platform has its own times. A null is a time of the other's, which the line passes over.
function comparisonChart(chart, platforms) {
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

function typePanel(chart) {
    const platforms = platformsOf(chart);
    const order = platforms.map(({name}) => name).join(', ');
    return element(
        'article', `card panel ${chart.zos.times.length && chart.zvm.times.length ? '' : 'sound'}`,
        element('div', 'title', element('h3', '', chart.title)),
        element(
            'div', 'pair',
            captioned(`Mean rates, from the top: ${order}`, comparisonBars(chart.type, platforms)),
            captioned(
                chart.unit === 'B/s' ? 'Data in and out' : 'Work units',
                comparisonChart(chart, platforms))));
}
