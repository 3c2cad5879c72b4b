CREATE TABLE "Signer" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT,
    "emailKey" TEXT,
    "phoneNumber" TEXT,
    "dateOfBirth" TEXT,
    "locale" TEXT,
    "reference" TEXT,
    "edition" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "erasedAt" TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX "Signer_organizationId_emailKey_key" ON "Signer"("organizationId", "emailKey");
CREATE INDEX "Signer_organizationId_phoneNumber_idx" ON "Signer"("organizationId", "phoneNumber");
CREATE INDEX "Signer_organizationId_createdAt_idx" ON "Signer"("organizationId", "createdAt");

CREATE TABLE "Identification" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL,
    "signerId" UUID NOT NULL,
    "edition" INTEGER NOT NULL,
    "state" TEXT NOT NULL,
    "revision" INTEGER NOT NULL,
    "snapshot" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "decidedAt" TIMESTAMPTZ(3),
    "endedAt" TIMESTAMPTZ(3),
    "dueAt" TIMESTAMPTZ(3)
);
CREATE INDEX "Identification_signerId_idx" ON "Identification"("signerId");
CREATE INDEX "Identification_organizationId_state_createdAt_idx" ON "Identification"("organizationId", "state", "createdAt");
CREATE INDEX "Identification_organizationId_endedAt_idx" ON "Identification"("organizationId", "endedAt");
CREATE INDEX "Identification_dueAt_idx" ON "Identification"("dueAt");

CREATE TABLE "IdentificationPart" (
    "identificationId" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "signerId" UUID NOT NULL,
    "content" BYTEA NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    PRIMARY KEY ("identificationId", "kind", "name")
);
CREATE INDEX "IdentificationPart_signerId_idx" ON "IdentificationPart"("signerId");

CREATE TABLE "IdentificationSetting" (
    "organizationId" UUID NOT NULL PRIMARY KEY,
    "keepImagesFor" INTEGER,
    "providerName" TEXT,
    "providerUrl" TEXT,
    "providerSeed" UUID
);
