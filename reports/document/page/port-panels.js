// A panel for each port.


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

function measuredChart(chart) {
    const series = chart.series.map(one => ({...one, colour: colourOf(one)}));
    return loadChart('Load as it was measured', chart, chart.times, series, {
        limit: chart.unit === '%' ? threshold : null,
        options: {stackedGraph: true, stackedGraphNaNFill: 'none', fillAlpha: 0.8, strokeWidth: 0.6}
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
            const cell = value === null ?
                element('i', 'gap') :
                block(`rgb(59 120 212 / ${0.08 + 0.92 * value / highest})`);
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
            'small', '',
            `The strongest colour is ${quantity(Math.max(...chart.hours_of_week), chart.unit)}.`));
}

function ownerBars(chart) {
    const owners = chart.top_owners.map(
        owner => ({
            name: `${owner.owner ?? 'No owner'} on ${owner.system}`,
            colour: colourOf(chart.series.find(series => series.name === owner.system) ?? {}),
            percent: owner.share_pct
        }));
    return owners.length ? bars(owners) : element('p', 'lead', 'No load was measured.');
}

function peakList(chart) {
    const item = peak => element(
        'li', '', element('b', '', quantity(peak.value, chart.unit)),
        ` ${clockText(peak.time * 1000)}`,
        peak.user ?
            element('small', '', `${peak.user} had ${quantity(peak.share_pct, '%')} of it`) :
            null);
    return chart.peaks.length ? element('ol', 'peaks', ...chart.peaks.map(item)) :
                                element('p', 'lead', 'No load was measured.');
}

function portFacts(port) {
    const facts = Object.keys(port.chart.figures)
                      .map(name => [FIGURE_TITLES[name], ...figureParts(port, name)]);
    if (port.failover_date) facts.push(['No spare card from', dateText(port.failover_date)]);
    if (port.peak_mb_per_s !== undefined)
        facts.push(['Highest rate', quantity(port.peak_mb_per_s * 1e6, 'B/s')]);
    return element(
        'dl', 'facts',
        ...facts.map(
            ([name, ...parts]) =>
                element('div', '', element('dt', '', name), element('dd', '', ...parts))));
}

function portCharts({chart}) {
    const before =
        chart.is_changed && chart.before || {trend: [], failover_trend: [], day_peaks: []};
    const hasDays = chart.is_changed && chart.day_peaks.length + before.day_peaks.length > 1;
    const forecast = (caption, name, limit, words) => chart[name].length + before[name].length < 2 ?
        null :
        forecastChart(caption, chart[name], before[name], limit, words);
    const charts = [
        hasDays ? beforeAndAfterChart(chart.day_peaks, before.day_peaks) : null,
        forecast(
            `Each week's ${BASIS_WORDS} with today's users, and forecast`, 'trend', threshold, {
                figure: BASIS_WORDS,
                line: 'fitted level and forecast',
                time: row => `The week around ${dateText(row[0])}`
            }),
        forecast(
            'Each week\'s peak if another card is lost, as it was and as expected',
            'failover_trend', 100, {
                figure: 'peak',
                line: 'expected',
                time: row => `The week's peak on ${dateText(row[0])}`
            }),
    ];
    return element(
        'div', '', element('div', 'outlook', ...charts), forecastNotes(chart),
        chart.series && measuredChart(chart));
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
        'div', 'outlook', captioned('Mean by hour and weekday', heatMap(chart)),
        captioned('Highest peaks', peakList(chart)), captioned('Top owners', ownerBars(chart)));
}

function portPanel(port) {
    const chart = port.chart;
    const about = [
        port.speed_gbps &&
            `${port.speed_gbps} Gb/s${
                port.speed_source === 'option' ? ' as assumed by --speed' : ''}`,
        port.pnet_id && `network ${port.pnet_id}`, chart.remarks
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
