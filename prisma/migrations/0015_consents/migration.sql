CREATE TABLE "Consent" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "snapshot" JSON NOT NULL,
    "state" TEXT NOT NULL,
    "reference" TEXT,
    "email" TEXT,
    "metadata" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "endedAt" TIMESTAMPTZ(3),
    "dueAt" TIMESTAMPTZ(3),
    "renewAt" TIMESTAMPTZ(3),
    "verificationCode" TEXT NOT NULL,
    "sealedHashes" TEXT[],

    CONSTRAINT "Consent_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "Consent_verificationCode_key" ON "Consent"("verificationCode");
CREATE INDEX "Consent_organizationId_createdAt_id_idx" ON "Consent"("organizationId", "createdAt", "id");
CREATE INDEX "Consent_organizationId_endedAt_idx" ON "Consent"("organizationId", "endedAt");
CREATE INDEX "Consent_organizationId_reference_idx" ON "Consent"("organizationId", "reference");
CREATE INDEX "Consent_organizationId_email_idx" ON "Consent"("organizationId", "email");
CREATE INDEX "Consent_dueAt_idx" ON "Consent"("dueAt");
CREATE INDEX "Consent_renewAt_idx" ON "Consent"("renewAt");
CREATE INDEX "Consent_sealedHashes_idx" ON "Consent" USING GIN ("sealedHashes");
CREATE INDEX "Consent_metadata_idx" ON "Consent" USING GIN ("metadata" jsonb_path_ops);
