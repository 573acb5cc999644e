document.body.append(Object.assign(document.createElement("pre"), { textContent: JSON.stringify(JSON.parse(document.getElementById("data").textContent).account, null, 1) }));
