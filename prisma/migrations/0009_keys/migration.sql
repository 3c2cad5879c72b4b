CREATE TABLE "EnrolledKey" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "name" TEXT,
    "publicKeyHash" TEXT,
    "thumbprints" TEXT[],
    "notAfter" TIMESTAMPTZ(3),
    "sealOf" UUID,
    "state" BYTEA NOT NULL,
    "uses" BIGINT NOT NULL DEFAULT 0,
    "lastUsedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "EnrolledKey_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "KeyUse" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "keyId" UUID,
    "thumbprint" TEXT NOT NULL,
    "apiKeyId" UUID,
    "kind" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "digest" TEXT NOT NULL,
    "reason" TEXT,
    "profile" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "KeyUse_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ExpiryWarning" (
    "id" UUID NOT NULL,

    CONSTRAINT "ExpiryWarning_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "SignatureProfile" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "terms" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "SignatureProfile_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "EnrolledKey_sealOf_key" ON "EnrolledKey"("sealOf");
CREATE UNIQUE INDEX "EnrolledKey_organizationId_name_key" ON "EnrolledKey"("organizationId", "name");
CREATE UNIQUE INDEX "EnrolledKey_organizationId_publicKeyHash_key" ON "EnrolledKey"("organizationId", "publicKeyHash");
CREATE INDEX "EnrolledKey_notAfter_idx" ON "EnrolledKey"("notAfter");
CREATE INDEX "KeyUse_organizationId_createdAt_id_idx" ON "KeyUse"("organizationId", "createdAt", "id");
CREATE INDEX "KeyUse_keyId_createdAt_id_idx" ON "KeyUse"("keyId", "createdAt", "id");
CREATE UNIQUE INDEX "SignatureProfile_organizationId_name_version_key" ON "SignatureProfile"("organizationId", "name", "version");
