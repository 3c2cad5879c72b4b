ALTER TABLE "SigningKey" ADD COLUMN "store" TEXT NOT NULL DEFAULT 'local', ADD COLUMN "serial" TEXT;

CREATE TABLE "IssuedCertificate" (
    "id" UUID NOT NULL,
    "serial" TEXT NOT NULL,
    "issuerId" UUID NOT NULL,
    "organizationId" UUID,
    "kind" TEXT NOT NULL,
    "certificate" BYTEA NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" TIMESTAMPTZ(3),
    "reason" TEXT,

    CONSTRAINT "IssuedCertificate_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "IssuedCertificate_serial_key" ON "IssuedCertificate"("serial");
CREATE INDEX "IssuedCertificate_organizationId_createdAt_id_idx" ON "IssuedCertificate"("organizationId", "createdAt", "id");
CREATE INDEX "IssuedCertificate_createdAt_id_idx" ON "IssuedCertificate"("createdAt", "id");
CREATE INDEX "IssuedCertificate_issuerId_revokedAt_idx" ON "IssuedCertificate"("issuerId", "revokedAt");

CREATE TABLE "RevocationList" (
    "issuerId" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "entries" INTEGER NOT NULL,
    "thisUpdate" TIMESTAMPTZ(3) NOT NULL,
    "der" BYTEA NOT NULL,

    CONSTRAINT "RevocationList_pkey" PRIMARY KEY ("issuerId")
);

CREATE TABLE "TimestampAuthority" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "url" TEXT,
    "priority" INTEGER NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "policy" TEXT,
    "credentials" BYTEA,
    "root" BYTEA,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "TimestampAuthority_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "TimestampAuthority_organizationId_name_key" ON "TimestampAuthority"("organizationId", "name");
