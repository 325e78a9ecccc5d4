// Puts the report's page together.

function shortenFindings() {
    const list = document.querySelector('ol.findings');
    if (!list || list.children.length <= 10) return;
    const button = element('button', '', `Show all ${list.children.length} findings`);
    button.onclick = () => {
        list.classList.remove('shortened');
        button.remove();
    };
    list.classList.add('shortened');
    list.after(button);
}

function openLinkedPort() {
    const linked = document.getElementById(location.hash.slice(1));
    if (linked?.tagName === 'DETAILS') linked.open = true;
}

preparePage();
shortenFindings();

if (ports.length > 0)
    document.getElementById('port-table')
        .replaceChildren(
            element('div', 'card wide', portTable(ports.filter(port => !isSetApart(port)))),
            retiredList(ports.filter(isSetApart)));
document.getElementById('port-charts').append(...ports.map(portPanel));
openLinkedPort();
window.addEventListener('hashchange', openLinkedPort);
