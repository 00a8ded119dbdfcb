// A bundle of its own, which only `backtrail mcp` reads.
export { McpServer } from '@modelcontextprotocol/server';
export { serveStdio } from '@modelcontextprotocol/server/stdio';
export { boolean, int, object, string } from 'zod';
