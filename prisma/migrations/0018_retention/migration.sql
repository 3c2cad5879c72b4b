CREATE TABLE "RetentionPolicy" (
    "organizationId" UUID NOT NULL,
    "periodSeconds" BIGINT,
    "unusedUploadSeconds" BIGINT,
    CONSTRAINT "RetentionPolicy_pkey" PRIMARY KEY ("organizationId")
);

-- Their programs may count on an upload's id for good.
INSERT INTO "RetentionPolicy" ("organizationId") SELECT "id" FROM "Organization";

CREATE TABLE "Hold" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "kind" TEXT,
    "recordId" UUID,
    "reason" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "placedBy" UUID NOT NULL,
    "liftedAt" TIMESTAMPTZ(3),
    "liftedBy" UUID,
    CONSTRAINT "Hold_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "Hold_organizationId_createdAt_id_idx" ON "Hold"("organizationId", "createdAt", "id");
CREATE INDEX "Hold_recordId_idx" ON "Hold"("recordId");

CREATE TABLE "Erasure" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "parties" JSON NOT NULL,
    "askedBy" JSON NOT NULL,
    "problem" JSON,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "erasedAt" TIMESTAMPTZ(3),
    "completedAt" TIMESTAMPTZ(3),
    "dueAt" TIMESTAMPTZ(3),
    CONSTRAINT "Erasure_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "Erasure_dueAt_idx" ON "Erasure"("dueAt");
CREATE INDEX "Erasure_completedAt_idx" ON "Erasure"("completedAt");

CREATE TABLE "Need" (
    "thing" TEXT NOT NULL,
    "holder" UUID NOT NULL,
    "until" TIMESTAMPTZ(3),
    CONSTRAINT "Need_pkey" PRIMARY KEY ("thing", "holder")
);
CREATE INDEX "Need_holder_idx" ON "Need"("holder");
CREATE INDEX "Need_until_idx" ON "Need"("until");

CREATE TABLE "Discard" (
    "thing" TEXT NOT NULL,
    "holder" UUID NOT NULL,
    CONSTRAINT "Discard_pkey" PRIMARY KEY ("thing", "holder")
);
CREATE INDEX "Discard_holder_idx" ON "Discard"("holder");

ALTER TABLE "Event" ADD COLUMN "erased" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "IdempotencyKey" ADD COLUMN "about" TEXT[];
CREATE INDEX "IdempotencyKey_about_idx" ON "IdempotencyKey" USING GIN ("about");
ALTER TABLE "IssuedCertificate" ADD COLUMN "subjectId" UUID;
CREATE INDEX "IssuedCertificate_subjectId_idx" ON "IssuedCertificate"("subjectId");
CREATE INDEX "BatchRow_dossierId_idx" ON "BatchRow"("dossierId");

-- Stored JSON is read as text below: Postgres cannot parse every string that JSON allows.

ALTER TABLE "Dossier" ADD COLUMN "endedAt" TIMESTAMPTZ(3);
UPDATE "Dossier" d SET "endedAt" = (SELECT max("at") FROM "Event" WHERE "subjectId" = d."id" AND "type" = 'dossier.' || d."state")
WHERE "state" IN ('completed', 'declined', 'expired', 'cancelled');
CREATE INDEX "Dossier_organizationId_endedAt_idx" ON "Dossier"("organizationId", "endedAt");

ALTER TABLE "Dossier" ADD COLUMN "guaranteeId" UUID;
UPDATE "Dossier" SET "guaranteeId" = substring("snapshot"::text FROM '"parent":\s*\{[^{}]*"guaranteeId":\s*"([0-9a-f-]{36})"')::uuid
WHERE "snapshot"::text ~ '"parent":\s*\{';
CREATE INDEX "Dossier_guaranteeId_idx" ON "Dossier"("guaranteeId");

ALTER TABLE "Guarantee" ADD COLUMN "endedAt" TIMESTAMPTZ(3);
UPDATE "Guarantee" g SET "endedAt" = (SELECT max("at") FROM "Event" WHERE "subjectId" = g."id" AND "type" <> 'guarantee.timestampRenewed')
WHERE "status" IN ('EXPIRED', 'RELEASED', 'CLOSED') OR "requestStatus" = 'WITHDRAWN';
CREATE INDEX "Guarantee_guarantorId_endedAt_idx" ON "Guarantee"("guarantorId", "endedAt");

-- What the records that are there already need.
WITH "texts" ("holder", "text") AS (
    SELECT "id", "snapshot"::text FROM "Dossier"
    UNION ALL SELECT "id", "snapshot"::text FROM "Guarantee"
    UNION ALL SELECT "guaranteeId", "content"::text FROM "Paper"
    UNION ALL SELECT "subjectId", "data"::text FROM "Event"
), "named" AS (
    SELECT "holder", "found"[1] AS "key", "found"[2] AS "thing"
    FROM "texts", regexp_matches("text", '"(hash|tail|values|chain|id|layoutId)":\s*"([0-9a-f-]{36,64})"', 'g') AS "found"
)
INSERT INTO "Need" ("thing", "holder")
SELECT "thing", "holder" FROM "named" WHERE "key" <> 'id'
UNION SELECT "thing", "holder" FROM "named" JOIN "Upload" ON "Upload"."id"::text = "thing"
UNION SELECT "hash", "id" FROM "Upload"
UNION SELECT "derivativeOf"::text, "id" FROM "Upload" WHERE "derivativeOf" IS NOT NULL
UNION SELECT a."hash", l."subjectId" FROM "SignerAttachment" a JOIN "Link" l ON l."id" = a."inviteId";

-- The fields of drafts that were replaced: no record leads to them, so no erasure would.
INSERT INTO "Discard" ("thing", "holder")
SELECT "id"::text, "organizationId" FROM "Layout" l
WHERE "createdAt" < now() - interval '1 hour' AND NOT EXISTS (SELECT FROM "Need" WHERE "thing" = l."id"::text);
