export { createPool, type Pool, type PoolOptions } from "./parallel/pool.ts";
