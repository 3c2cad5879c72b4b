import { z } from 'zod';

const attribute = z
  .string()
  .regex(
    /^([A-Z][A-Za-z0-9-]{2,40}|\d{1,3}|26\.\d{1,10}\.\d{1,3})$/,
    "Name an attribute like Filter-Id, by its number, or a vendor's like 26.9.1.",
  );

const server = z.strictObject({
  host: z.union([z.ipv4(), z.ipv6(), z.hostname()], 'Give a host name or an IP address, without a port.'),
  port: z.int().min(1).max(65_535).default(1812),
});

/** The most that a signer waits for all servers together. */
export const RADIUS_SECONDS = 45;

export const radiusSettings = z
  .strictObject({
    servers: z.array(server).min(1).max(4).describe('Asked in this order. The next is a spare for a silent one.'),
    secret: z.string().min(16).max(256).describe('Shared with the servers. It is never given back.'),
    nasIdentifier: z.string().min(1).max(60).default('countersign'),
    timeoutSeconds: z.number().min(0.2).max(30).default(3).describe('The wait after each packet.'),
    tries: z.int().min(1).max(5).default(3).describe('How often the same packet is sent to one server.'),
    withheldAttributes: z.array(attribute).max(20).default([]).describe('Kept out of the evidence, as secrets are.'),
  })
  .refine(({ servers, tries, timeoutSeconds }) => servers.length * tries * timeoutSeconds <= RADIUS_SECONDS, {
    path: ['timeoutSeconds'],
    error: `Servers, tries and timeoutSeconds multiply to more than ${RADIUS_SECONDS} seconds. Lower one of them.`,
  });

export type RadiusSettings = z.infer<typeof radiusSettings>;
