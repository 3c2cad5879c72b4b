ALTER TABLE "Upload"
    ADD COLUMN "contentType" TEXT NOT NULL DEFAULT 'application/pdf',
    ADD COLUMN "derivativeOf" UUID;

CREATE TABLE "SignerAttachment" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL,
    "inviteId" UUID NOT NULL,
    "fieldId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "contentType" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "SignerAttachment_organizationId_inviteId_idx" ON "SignerAttachment"("organizationId", "inviteId");
