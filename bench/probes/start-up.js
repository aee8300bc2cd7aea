// What an app pays once, in a process that has loaded nothing but Express.
import { pathToFileURL } from 'node:url';
import { requireBesideLibrary } from '../harness/library-folder.js';
import { answer, probeSettings } from '../harness/processes.js';

const { routes } = probeSettings();
const importPackage = (name) => import(pathToFileURL(requireBesideLibrary.resolve(name)));
const handler = (req, res) => res.end();

function freshClasses() {
  class Address {
    street;
    city;
    zip;
  }
  class Item {
    sku;
    name;
    quantity;
    price;
  }
  class Order {
    reference;
    customer;
    priority;
    address;
    items;
  }
  return { Order, Address, Item };
}

async function measure() {
  const times = {};
  const timed = async (step, work) => {
    const start = performance.now();
    const result = await work();
    times[step] = performance.now() - start;
    return result;
  };

  const { default: express } = await timed('Import Express, for scale', () =>
    importPackage('express'),
  );
  const { body, controllerAdvice } = await timed('Import express-databinder', () =>
    importPackage('express-databinder'),
  );
  const { declareOrder } = await import('../order/dto.js');
  const orders = await timed(`Declare ${routes} orders, each of 3 classes of its own`, () =>
    Array.from({ length: routes }, () => declareOrder(freshClasses())),
  );
  await timed(`Set up ${routes} routes with body(Order), and the advice`, () => {
    const app = express();
    orders.forEach((Order, index) => app.post(`/orders${index}`, body(Order), handler));
    app.use(controllerAdvice());
  });
  await timed(`Set up ${routes} routes with express.json(), for scale`, () => {
    const app = express();
    orders.forEach((_, index) => app.post(`/orders${index}`, express.json(), handler));
  });
  return times;
}

answer({ measure });
