// What the pages' scripts share. They are joined in the Makefile's order, and draw from the page's
// JSON document. Text from the data is only ever set as text.
'use strict';

const report = JSON.parse(document.getElementById('document').textContent);
const DAY = 86400000;

// A chart's colours can be seen on both the light and the dark page.
const PLATFORMS = [
    {key: 'zos', name: 'z/OS', colours: ['#3b78d4', '#82b3ee', '#3aa6a6', '#8b7fd6', '#5470a8']},
    {key: 'zvm', name: 'z/VM', colours: ['#e08a1e', '#ecbf62', '#c05f28', '#d9738f', '#a08040']},
    {key: 'linux', name: 'Linux', colours: ['#3d9f55', '#93c977', '#2f7d4a', '#8a9f35', '#5fb89a']},
];
const RED = '#dc4444';
const GREY = '#8f9aa8';

function element(tag, className, ...children) {
    const node = document.createElement(tag);
    node.className = className;
    node.append(...children.filter(child => child !== null && child !== undefined));
    return node;
}

function button(text, onclick) {
    return Object.assign(element('button', '', text), {onclick});
}

function block(colour, percentWide) {
    const node = element('i', '');
    node.style.background = colour;
    if (percentWide !== undefined) node.style.width = `${Math.min(percentWide, 100)}%`;
    return node;
}

// Rounded as zpcie's tables are: a percentage to a tenth, and all else to three digits.
function quantity(value, unit) {
    const rounded = (number, decimals) =>
        Math.round(number * 10 ** decimals + 1e-6) / 10 ** decimals;
    if (!Number.isFinite(value)) return '–';
    if (unit === '%') return `${rounded(value, 1)}%`;
    let power = 0;
    for (; unit && value >= 999.5 && power < 6; power++) value /= 1000;
    const digits =
        value > 0 && value < 0.005 ? '<0.01' : rounded(value, (value < 99.95) + (value < 9.995));
    return `${digits}${power > 0 || unit[0] === 'B' ? ' ' : ''}${['', ...'kMGTPE'][power]}${unit}`;
}

// Times are on the report's own clock, which the page treats as UTC.
function clockText(time) {
    return new Date(time).toISOString().slice(0, 16).replace('T', ' ');
}

function dateText(date) {
    const months = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
    const [year, month, day] = new Date(date).toISOString().slice(0, 10).split('-').map(Number);
    return `${day} ${months[month - 1]} ${year}`;
}

function captioned(caption, ...contents) {
    return element('div', '', element('h4', '', caption), ...contents);
}

// Bars of {name, colour, percent}, all on one scale.
function bars(items) {
    return element(
        'div', 'bars',
        ...items.flatMap(
            ({name, colour, percent}) =>
                [element('span', 'name', name), block(colour, percent),
                 element('span', 'amount', quantity(percent, '%'))]));
}

// A panel under a title. A folded one gets its contents when it is first opened, so that a page
// with hundreds of them opens at once.
function panel(title, isOpen, makeContents) {
    const node = element('details', 'card panel', element('summary', 'title', ...title));
    node.fill = () => {
        if (node.open && node.children.length === 1)
            node.append(element('div', '', ...makeContents()));
    };
    node.open = isOpen;
    node.addEventListener('toggle', node.fill);
    node.fill();
    return node;
}
