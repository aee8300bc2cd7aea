import type { AddressInfo } from 'node:net';
import { createApp } from './app';
import { openDatabase } from './database/database';

const HOST = '127.0.0.1';
const port = process.env.PORT || '3000';

function quit(message: string): never {
  console.error(message);
  process.exit(1);
}

if (!/^\d+$/.test(port) || Number(port) > 65535) {
  quit(`PORT must be a number from 0 to 65535, not "${port}".`);
}

console.log('Starting the database…');
const server = createApp(await openDatabase()).listen(Number(port), HOST);

server.on('error', (error: NodeJS.ErrnoException) => {
  const cause = error.code === 'EADDRINUSE' ? 'is taken' : `cannot be used (${error.code})`;
  quit(`Port ${port} ${cause}. Set PORT to another one, as in: PORT=8123 npm start`);
});

server.on('listening', () => {
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}`;
  const product = '{"name":"","unitPrice":1500,"unitsInStock":150}';
  console.log(`The web store is at ${url}/\n\nTry a product that breaks two rules:`);
  console.log(`curl ${url}/api/products -H content-type:application/json -d '${product}'`);
});
