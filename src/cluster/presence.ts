// How a coordinator knows how many workers there are.
import { randomUUID } from 'node:crypto';
import { QUEUE_NAME, type Server } from './redis.js';

/** A sorted set of the workers, each with the time on the server's clock until which it counts as alive. */
const ROLL = 'becsim:workers';
const SIGN_EVERY_MS = 1000;
const ALIVE_SECONDS = 4;

async function serverSeconds({ client }: Server): Promise<number> {
  const [seconds, microseconds] = await client.time();
  return Number(seconds) + Number(microseconds) / 1e6;
}

/** Keeps a worker on the roll until the returned function is called. */
export function signIn(server: Server): () => Promise<unknown> {
  const id = randomUUID();
  async function sign(): Promise<void> {
    if (server.client.status !== 'ready') return;
    const now = await serverSeconds(server);
    await server.client.zremrangebyscore(ROLL, 0, now);
    await server.written(() => server.client.zadd(ROLL, now + ALIVE_SECONDS, id));
  }
  const trySigning = () => void sign().catch(server.noteRefusal);
  const timer = setInterval(trySigning, SIGN_EVERY_MS);
  trySigning();
  return () => {
    clearInterval(timer);
    return server.client.zrem(ROLL, id);
  };
}

/** The workers among the server's clients, which is how those that do not sign in are found. */
async function listedWorkers({ client, options }: Server): Promise<number> {
  // BullMQ names a worker's connection after its queue, in any database.
  const name = ` name=bull:${Buffer.from(QUEUE_NAME).toString('base64')} `;
  const lines = String(await client.client('LIST')).split('\n');
  return lines.filter((line) => line.includes(name) && line.includes(` db=${options.db} `)).length;
}

/** Returns a function that counts the workers on our own database. */
export function workerCounter(server: Server): () => Promise<number> {
  let mayList = true;
  return async () => {
    if (mayList) {
      try {
        return await listedWorkers(server);
      } catch (error) {
        // The list needs @dangerous, and some hosted servers have none.
        if (!/^(NOPERM|ERR)/.test((error as Error).message)) throw error;
        mayList = false;
      }
    }
    return server.client.zcount(ROLL, await serverSeconds(server), '+inf');
  };
}
