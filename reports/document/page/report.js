// Puts the report's page together.

function shortenList(list, what) {
    if (!list || list.children.length <= 10) return;
    list.classList.add('shortened');
    list.after(button(`Show all ${list.children.length} ${what}`, event => {
        list.classList.remove('shortened');
        event.target.remove();
    }));
}

function openLinkedPort() {
    const linked = document.getElementById(location.hash.slice(1));
    if (linked?.tagName === 'DETAILS') linked.open = true;
}

shortenList(document.querySelector('ol.findings'), 'findings');
shortenList(document.querySelector('ol.changes'), 'changes');
if (report.settings.basis !== 'peak')
    document.getElementById('peak-note').textContent =
        `Load is the ${BASIS_WORDS}, so short peaks can pass ${threshold}% long before it does.`;

if (ports.length > 0)
    document.getElementById('port-table')
        .replaceChildren(
            element('div', 'card wide', portTable(ports.filter(port => !isSetApart(port)))),
            retiredList(ports.filter(isSetApart)));
document.getElementById('port-charts').append(...ports.map(portPanel));
openLinkedPort();
window.addEventListener('hashchange', openLinkedPort);
