// What the pages' scripts share. They are joined in the Makefile's order, and draw from the page's
// JSON document. Text from the data is only ever set as text.
'use strict';

const report = JSON.parse(document.getElementById('document').textContent);

const DAY = 86400000;
const PLATFORMS = [
    {key: 'zos', name: 'z/OS', colours: ['#2b63b8', '#74a9e8', '#173a70', '#3aa6a6', '#8b7fd6']},
    {key: 'zvm', name: 'z/VM', colours: ['#e08a1e', '#f2c063', '#b0521c', '#d9738f', '#8a6a2a']},
    {key: 'linux', name: 'Linux', colours: ['#3d9150', '#93c977', '#1f5c33', '#7a8f2a', '#5fb89a']},
];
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

function dateText(date) {
    const months = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
    const [year, month, day] = new Date(date).toISOString().slice(0, 10).split('-').map(Number);
    return `${day} ${months[month - 1]} ${year}`;
}

function captioned(caption, content) {
    return element('div', '', element('h4', '', caption), content);
}

function svgElement(tag, attributes, ...children) {
    const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.append(...children);
    return node;
}

// A panel under a title. A folded one gets its contents when it is first opened, so that a page
// with hundreds of them opens at once.
function panel(title, isOpen, makeContents) {
    const node = element('details', 'card panel', element('summary', 'title', ...title));
    const fill = () => {
        if (node.open && node.children.length === 1)
            node.append(element('div', '', ...makeContents()));
    };
    node.open = isOpen;
    node.addEventListener('toggle', fill);
    fill();
    return node;
}
