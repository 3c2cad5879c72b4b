CREATE TABLE "Webhook" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL,
    "url" TEXT NOT NULL,
    "events" TEXT[],
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "secret" BYTEA NOT NULL,
    "oldSecret" BYTEA,
    "oldSecretExpiresAt" TIMESTAMPTZ(3),
    "rotationId" UUID,
    "pausedUntil" TIMESTAMPTZ(3),
    "problem" JSON,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "Webhook_organizationId_idx" ON "Webhook"("organizationId");

CREATE TABLE "Delivery" (
    "id" UUID NOT NULL PRIMARY KEY,
    "position" BIGSERIAL NOT NULL,
    "webhookId" UUID NOT NULL REFERENCES "Webhook"("id") ON DELETE CASCADE ON UPDATE CASCADE,
    "subjectId" UUID NOT NULL,
    "type" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "state" TEXT NOT NULL DEFAULT 'pending',
    "tries" INTEGER NOT NULL DEFAULT 0,
    "attempts" JSON NOT NULL DEFAULT '[]',
    "nextAttemptAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX "Delivery_webhookId_position_idx" ON "Delivery"("webhookId", "position");
CREATE INDEX "Delivery_webhookId_tries_position_idx" ON "Delivery"("webhookId", "tries", "position");
CREATE INDEX "Delivery_webhookId_nextAttemptAt_idx" ON "Delivery"("webhookId", "nextAttemptAt");
CREATE INDEX "Delivery_webhookId_createdAt_idx" ON "Delivery"("webhookId", "createdAt");
CREATE INDEX "Delivery_subjectId_idx" ON "Delivery"("subjectId");
