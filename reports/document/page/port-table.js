// The table of ports. "None" is an answer, and "unknown" is the lack of one, so they look
// different.

const ports =
    report.capacity.map((row, index) => ({...row, index, chart: report.charts.ports[index]}));

function isEthernet(port) {
    return port.type === 'roce' || port.type === 'network_express';
}

function hasNoLimit(port) {
    return port.status === 'unknown' && !isEthernet(port) && port.mean_pct === undefined;
}

function hasNoSpare(port) {
    return port.stranded_users !== undefined || port.chart.failover_peak > 100;
}

function needsAttention(port) {
    return ['over', 'watch'].includes(port.status) || hasNoSpare(port) ||
        (port.status === 'unknown' && !hasNoLimit(port));
}

function isChanged(port) {
    return hasWhatIf &&
        (port.status !== port.before_status ||
         Math.abs(port.recent_pct - port.before_recent_pct) >= 0.05 ||
         Math.abs(port.failover_peak_pct - port.before_failover_peak_pct) >= 0.05);
}

function byUrgency(first, second) {
    const rank = port => ['over', 'watch', 'ok', 'unknown', 'retired'].indexOf(port.status);
    return needsAttention(second) - needsAttention(first) || isChanged(second) - isChanged(first) ||
        rank(first) - rank(second) || (second.recent_pct ?? 0) - (first.recent_pct ?? 0) ||
        first.index - second.index;
}

const none = (words = 'none') => element('span', 'is-none', words);
const unknown = () => element('span', 'is-unknown', 'unknown');

function percent(value) {
    return value === undefined ?
        unknown() :
        `${
            value < 10 || Math.round(value) === threshold ? Number(value.toFixed(1)) :
                                                            Math.round(value)}%`;
}

function statusPill(port) {
    if (hasNoLimit(port)) return element('span', 'pill retired', 'no limit');
    const isAlone = port.status === 'ok' && hasNoSpare(port);
    return element(
        'span', `pill ${isAlone ? 'watch' : port.status}`, isAlone ? 'no spare' : port.status);
}

function withBefore(before, after) {
    return element(
        'span', '',
        before === undefined || before === after ? null : element('span', 'was', `${before} → `),
        after);
}

function beforePercent(port, name) {
    return port[`before_${name}`] === undefined ? undefined : percent(port[`before_${name}`]);
}

function loadCell(port) {
    if (hasNoLimit(port)) return none('no limit');
    if (port.recent_pct === undefined) return unknown();
    const mark = element('b', '');
    mark.style.left = `${Math.min(threshold, 100)}%`;
    return element(
        'span', '', withBefore(beforePercent(port, 'recent_pct'), percent(port.recent_pct)),
        element('span', `meter ${port.status}`, block('', port.recent_pct), mark));
}

function changeCell(port) {
    const change = Number(port.change_points?.toFixed(1));
    return Number.isNaN(change) ? unknown() :
        change === 0            ? none() :
                                  `${change > 0 ? '+' : '−'           }${Math.abs(change).toFixed(1)} points`;
}

function compressionFailoverCell({chart}) {
    const [before, after] = [chart.before, chart].map(state => state?.failover_peak ?? undefined);
    if (after === undefined) return none('–');
    return withBefore(before === undefined ? undefined : percent(before), percent(after));
}

function failoverCell(port) {
    if (!isEthernet(port)) return compressionFailoverCell(port);
    if (port.failover_peak_pct !== undefined)
        return withBefore(
            beforePercent(port, 'failover_peak_pct'), percent(port.failover_peak_pct));
    return port.stranded_users !== undefined && port.speed_gbps !== undefined ? none('no partner') :
                                                                                unknown();
}

function forecastCell(port) {
    if (port.forecast_pct === undefined) return unknown();
    const [low, high] = [port.forecast_low_pct, port.forecast_high_pct].map(Math.round);
    const range = high - low > 1 ? element('small', '', `${low} to ${high}%`) : null;
    return element('span', '', percent(port.forecast_pct), range);
}

function fullCell(port) {
    if (port.status === 'over') return 'now';
    if (port.threshold_date === undefined)
        return port.trend === undefined ? unknown() : none('not in sight');
    const [earliest, latest] = [port.threshold_date_earliest, port.threshold_date_latest].map(
        date => date && dateText(date));
    return element(
        'span', '', dateText(port.threshold_date),
        earliest && earliest !== latest ?
            element('small', '', `${earliest} to ${latest ?? 'years later'}`) :
            null);
}

const horizonDays = report.settings.horizon_days;
const PORT_FIGURES = [
    ['load', 'Load', loadCell],
    ['change', 'Since last month', changeCell],
    ['peak', 'Peak', port => percent(port.current_peak_pct)],
    ['failover', 'Peak if another card is lost', failoverCell],
    [
        'ahead', `In ${horizonDays % 7 ? `${horizonDays} days` : `${horizonDays / 7} weeks`}`,
        forecastCell
    ],
    ['full', `Reaches ${threshold}%`, fullCell],
];

function portName(port) {
    const link = Object.assign(element('a', '', port.chart.title), {href: `#port-${port.index}`});
    const remarks = [
        port.pchid && port.label, !hasNoLimit(port) && port.status !== 'retired' && port.reason,
        port.assumed_pct >= 5 && `${Math.round(port.assumed_pct)}% of its load is assumed`
    ];
    return [link, element('small', '', remarks.filter(Boolean).join(' · '))];
}

function portRow(port) {
    const was = hasWhatIf && port.before_status !== port.status ?
        element('span', 'was', `${port.before_status ?? 'new'} → `) :
        null;
    const figures = PORT_FIGURES.map(
        ([name, , cell], i) => element(
            'td', `number ${name}`,
            port.status === 'retired' ?
                (i === 0 ? withBefore(beforePercent(port, 'recent_pct'), none()) : '') :
                i > 0 && hasNoLimit(port) ? '' :
                                            cell(port)));
    return element(
        'tr', needsAttention(port) ? '' : 'sound', element('td', 'name', ...portName(port)),
        element('td', 'status', was, statusPill(port)), ...figures);
}

function portTable(list) {
    const headings = [
        ['name', 'Port'], ['status', 'Status'],
        ...PORT_FIGURES.map(([name, title]) => [`number ${name}`, title])
    ];
    return element(
        'table', 'ports',
        element(
            'thead', '',
            element('tr', '', ...headings.map(([name, title]) => element('th', name, title)))),
        element('tbody', '', ...list.map(portRow)));
}

// A port that the what-if retires stays among those whose figures it changes.
function isSetApart(port) {
    return port.status === 'retired' && !isChanged(port);
}

function retiredList(list) {
    const item = port => element(
        'li', '', ...portName(port),
        element(
            'small', '',
            port.peak_pct === undefined ?
                '' :
                `peaked at ${percent(port.peak_pct)} while it was in use`));
    return list.length === 0 ?
        '' :
        element(
            'div', 'retired-ports', element('h3', '', 'Retired ports'),
            element(
                'p', 'lead', 'All users have left these. They back up nobody and are in no plan.'),
            element('ol', 'card', ...list.map(item)));
}
