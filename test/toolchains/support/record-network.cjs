// A preload that notes each connection, datagram and name lookup in the file at NETWORK_LOG.
const dgram = require('node:dgram');
const dns = require('node:dns');
const { appendFileSync } = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const net = require('node:net');

const note = (line) => appendFileSync(process.env.NETWORK_LOG, `${line}\n`);

function record(holder, name, describe = (host) => `${name} ${host}`) {
  const original = holder[name];
  holder[name] = function (...args) {
    const line = describe(...args);
    if (line) note(line);
    return original.apply(this, args);
  };
}

// Every TCP or TLS client comes through here, fetch too. A `path` is a pipe on this machine.
record(net.Socket.prototype, 'connect', (...args) => {
  const [first, second] = args.flat();
  if (typeof first !== 'object') return `connect ${second}:${first}`;
  return first.path ? undefined : `connect ${first.host}:${first.port}`;
});
record(dgram.Socket.prototype, 'send', () => 'datagram');
for (const holder of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype]) {
  const names = Object.getOwnPropertyNames(holder);
  for (const name of names.filter((one) => /^(lookup|resolve|reverse)/.test(one)))
    record(holder, name);
}
syncBuiltinESMExports();
note('loaded');
