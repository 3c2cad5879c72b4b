CREATE TABLE "Template" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL,
    "terms" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "Template_organizationId_createdAt_id_idx" ON "Template"("organizationId", "createdAt", "id");

CREATE TABLE "Batch" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "snapshot" JSON NOT NULL,
    "template" JSON NOT NULL,
    "file" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "dueAt" TIMESTAMPTZ(3)
);
CREATE INDEX "Batch_organizationId_createdAt_id_idx" ON "Batch"("organizationId", "createdAt", "id");
CREATE INDEX "Batch_dueAt_idx" ON "Batch"("dueAt");

CREATE TABLE "BatchRow" (
    "batchId" UUID NOT NULL REFERENCES "Batch"("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    "number" INTEGER NOT NULL,
    "state" TEXT NOT NULL,
    "cells" JSON NOT NULL,
    "request" JSON,
    "dossierId" UUID,
    "error" JSON,
    PRIMARY KEY ("batchId", "number")
);
CREATE INDEX "BatchRow_batchId_state_number_idx" ON "BatchRow"("batchId", "state", "number");
