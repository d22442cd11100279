// Serves the orders in a JSON file with SAP's CAP. CAP parses, checks and pages each request; this only finds the rows.
const fs = require("fs");
const cds = require("@sap/cds");
const express = require("express");

const MODEL = `
@cds.query.limit.max: 4
service Maintenance {
  entity MaintenanceOrder {
    key MaintenanceOrder: String(12); MaintenanceOrderType: String(4); MaintenanceOrderDesc: String(40);
    Equipment: String(18); MaintOrdBasicStartDate: Date; SystemStatusText: String; LastChangeDateTime: DateTime;
  }
}`;
const COMPARE = {
  "=": (a, b) => a === b,
  ">=": (a, b) => a !== null && new Date(a) >= new Date(b),
};

function fits(row, terms) {
  for (const [word, join] of [["or", "some"], ["and", "every"]]) {
    const at = terms.indexOf(word);
    if (at >= 0) return [terms.slice(0, at), terms.slice(at + 1)][join]((part) => fits(row, part));
  }
  if (terms[0].xpr) return fits(row, terms[0].xpr);
  return COMPARE[terms[1]](row[terms[0].ref[0]], terms[2].val);
}

function read(request) {
  const { where, orderBy, limit } = request.query.SELECT;
  const rows = JSON.parse(fs.readFileSync(process.argv[2])).filter((row) => !where || fits(row, where));
  for (const { ref } of [...orderBy].reverse()) {
    rows.sort((a, b) => (a[ref[0]] ?? "").localeCompare(b[ref[0]] ?? ""));
  }
  const first = limit.offset?.val ?? 0;
  return Object.assign(rows.slice(first, first + limit.rows.val), { $count: rows.length });
}

async function serve() {
  cds.env.requires.auth = { kind: "dummy" };
  cds.model = cds.compile.for.nodejs(cds.compile.to.csn(MODEL));
  const app = express();
  await cds.serve("all").from(cds.model).in(app).with((service) => service.on("READ", read));
  app.listen(Number(process.argv[3]), "127.0.0.1");
}

serve();
