// A panel for each port.

const BASIS_WORDS = {
    'p95': '95th percentile',
    'peak-hour': 'busiest hour',
    'peak': 'peak'
}[report.settings.basis];
const GREY = '#aab4c0';

// A system keeps its colour on every port, in whatever order the panels are opened.
const systemColours = new Map(PLATFORMS.flatMap(platform => {
    const series =
        ports.flatMap(port => port.chart.series ?? []).filter(one => one.platform === platform.key);
    return [...new Set(series.map(one => one.name))].map(
        (name, i) => [`${platform.key} ${name}`, platform.colours[i % platform.colours.length]]);
}));

function colourOf(series) {
    return systemColours.get(`${series.platform} ${series.name}`) ?? GREY;
}

function loadChart(chart) {
    const rows = risingDates(chart.times).map((date, i) => {
        const values = chart.series.map(series => series.values[i]);
        const isGap = values.every(value => value === null);
        const row = [date, ...values.map(value => isGap ? NaN : value ?? 0)];
        return Object.assign(row, {known: [date, ...values]});
    });
    const series = chart.series.map(one => ({name: one.name, colour: colourOf(one)}));
    return timeChart(rows, series, chart.unit, {
        threshold: chart.unit === '%' ? threshold : null,
        stackedGraph: true,
        stackedGraphNaNFill: 'none',
        fillAlpha: 0.8,
        strokeWidth: 0.6
    });
}

function heatMap(chart) {
    if (chart.hours_of_week.length === 0)
        return element('p', 'lead', 'This needs averages over an hour or less.');
    const highest = Math.max(...chart.hours_of_week) || 1;
    const grid = element('div', 'heat');
    ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'].forEach((day, row) => {
        grid.append(element('span', '', day));
        chart.hours_of_week.slice(24 * row, 24 * row + 24).forEach((value, hour) => {
            const cell = value === null ? element('i', 'gap') :
                                          block(`hsl(216 62% ${96 - 66 * value / highest}%)`);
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

function peakList(chart) {
    const item = peak => element(
        'li', '', element('b', '', quantity(peak.value, chart.unit)),
        ` ${clockText(peak.time * 1000)}`,
        peak.user ? element('small', '', `${peak.user} had ${Math.round(peak.share_pct)}% of it`) :
                    null);
    return chart.peaks.length ? element('ol', 'peaks', ...chart.peaks.map(item)) :
                                element('p', 'lead', 'No load was measured.');
}

function portFacts(port) {
    const facts =
        Object.keys(port.chart.figures).map(name => [FIGURE_TITLES[name], figureCell(port, name)]);
    if (port.failover_date) facts.push(['No spare card from', dateText(port.failover_date)]);
    if (port.peak_mb_per_s !== undefined)
        facts.push(['Highest rate', quantity(port.peak_mb_per_s * 1e6, 'B/s')]);
    return element(
        'dl', 'facts',
        ...facts.map(
            ([name, value]) =>
                element('div', '', element('dt', '', name), element('dd', '', value))));
}

function portCharts(port) {
    const chart = port.chart;
    const before =
        chart.is_changed && chart.before || {trend: [], failover_trend: [], day_peaks: []};
    const forecast = (name, limit, caption, keys) =>
        chart[name].length + before[name].length === 0 ?
        null :
        captioned(caption, forecastChart(chart[name], before[name], limit, caption, keys));
    const hasDays = chart.is_changed && chart.day_peaks?.length + before.day_peaks.length > 1;
    const charts = [
        hasDays ? captioned(
                      'Each day\'s peak, before and after',
                      beforeAndAfterChart(chart.day_peaks, before.day_peaks)) :
                  null,
        forecast(
            'trend', threshold, `Each week's ${BASIS_WORDS} with today's users, and forecast`,
            ['week', 'fitted level and forecast']),
        forecast(
            'failover_trend', 100, 'Peaks if another card is lost, as they were and as expected',
            ['week\'s peak', 'expected']),
    ].filter(Boolean);
    const measured = chart.series ? captioned('Load as it was measured', loadChart(chart)) : null;
    if (charts.length === 1 && measured)
        return element(
            'div', '', element('div', 'pair', charts[0], measured), forecastNotes(chart));
    return element(
        'div', '', charts.length ? element('div', 'outlook', ...charts) : null,
        forecastNotes(chart), measured);
}

function forecastNotes({fit, backtest, backtest_severity}) {
    if (!fit && !backtest) return null;
    const pill =
        backtest_severity === 'warning' ? element('span', 'pill warning', 'warning') : null;
    return element(
        'div', '', fit && element('p', 'lead', fit),
        backtest && element('p', 'lead', pill, pill && ' ', backtest));
}

function portHabits(chart) {
    return element(
        'div', 'trio', captioned('Mean by hour and weekday', heatMap(chart)),
        captioned('Highest peaks', peakList(chart)), captioned('Top owners', ownerBars(chart)));
}

function portPanel(port) {
    const chart = port.chart;
    const about = [
        port.speed_gbps && `${port.speed_gbps} Gb/s`, port.pnet_id && `network ${port.pnet_id}`,
        chart.remarks
    ];
    const title = [
        element('h3', '', chart.title), statusPill(port),
        element('span', 'about', about.filter(Boolean).join(' · '))
    ];
    const node = panel(
        title, chart.needs_attention || chart.is_changed,
        () => [portFacts(port), portCharts(port), chart.series && portHabits(chart)]);
    node.id = `port-${port.index}`;
    return node;
}
