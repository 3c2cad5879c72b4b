CREATE TABLE "Organization" (
    "id" UUID NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "timeZone" TEXT NOT NULL,
    "defaultCountry" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);

CREATE TABLE "ApiKey" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    "name" TEXT,
    "secret" BYTEA NOT NULL,
    "oldSecret" BYTEA,
    "oldSecretExpiresAt" TIMESTAMPTZ(3),
    "rotationId" UUID,
    "scopes" TEXT[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" TIMESTAMPTZ(3)
);
CREATE INDEX "ApiKey_organizationId_idx" ON "ApiKey"("organizationId");

CREATE TABLE "SigningKey" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    "role" TEXT NOT NULL,
    "privateKey" BYTEA NOT NULL,
    "chain" BYTEA[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "SigningKey_organizationId_role_idx" ON "SigningKey"("organizationId", "role");

CREATE TABLE "Upload" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "pages" JSONB NOT NULL,
    "certification" INTEGER,
    "signaturesLeft" INTEGER,
    "password" BYTEA,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "Upload_organizationId_hash_idx" ON "Upload"("organizationId", "hash");

CREATE TABLE "Layout" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    "fields" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);

CREATE TABLE "Dossier" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL REFERENCES "Organization"("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    "revision" INTEGER NOT NULL,
    "snapshot" JSON NOT NULL,
    "state" TEXT NOT NULL,
    "reference" TEXT,
    "metadata" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "dueAt" TIMESTAMPTZ(3),
    "verificationCode" TEXT NOT NULL,
    "awaited" TEXT[],
    "sentHashes" TEXT[],
    "sealedHashes" TEXT[]
);
CREATE UNIQUE INDEX "Dossier_verificationCode_key" ON "Dossier"("verificationCode");
CREATE INDEX "Dossier_awaited_idx" ON "Dossier" USING GIN ("awaited");
CREATE INDEX "Dossier_sentHashes_idx" ON "Dossier" USING GIN ("sentHashes");
CREATE INDEX "Dossier_sealedHashes_idx" ON "Dossier" USING GIN ("sealedHashes");
CREATE INDEX "Dossier_organizationId_createdAt_id_idx" ON "Dossier"("organizationId", "createdAt", "id");
CREATE INDEX "Dossier_organizationId_state_createdAt_id_idx" ON "Dossier"("organizationId", "state", "createdAt", "id");
CREATE INDEX "Dossier_organizationId_reference_idx" ON "Dossier"("organizationId", "reference");
CREATE INDEX "Dossier_dueAt_idx" ON "Dossier"("dueAt");
CREATE INDEX "Dossier_metadata_idx" ON "Dossier" USING GIN ("metadata" jsonb_path_ops);

CREATE TABLE "Event" (
    "subjectId" UUID NOT NULL,
    "sequence" INTEGER NOT NULL,
    "type" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "data" JSON NOT NULL,
    "dataHash" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    PRIMARY KEY ("subjectId", "sequence")
);

CREATE TABLE "Command" (
    "subjectId" UUID NOT NULL,
    "id" UUID NOT NULL,
    PRIMARY KEY ("subjectId", "id")
);

CREATE TABLE "Link" (
    "id" UUID NOT NULL PRIMARY KEY,
    "purpose" TEXT NOT NULL,
    "subjectId" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "token" BYTEA NOT NULL
);
CREATE UNIQUE INDEX "Link_tokenHash_key" ON "Link"("tokenHash");
CREATE INDEX "Link_subjectId_idx" ON "Link"("subjectId");

CREATE TABLE "OneTimeCode" (
    "id" UUID NOT NULL PRIMARY KEY,
    "digits" BYTEA NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "OneTimeCode_createdAt_idx" ON "OneTimeCode"("createdAt");

CREATE UNLOGGED TABLE "Counter" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "count" INTEGER NOT NULL,
    "resetAt" TIMESTAMPTZ(3) NOT NULL
);

CREATE TABLE "SentMessage" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "sentAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);

CREATE TABLE "IdempotencyKey" (
    "scope" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "seed" UUID NOT NULL,
    "answer" BYTEA,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    PRIMARY KEY ("scope", "key")
);
CREATE INDEX "IdempotencyKey_createdAt_idx" ON "IdempotencyKey"("createdAt");
