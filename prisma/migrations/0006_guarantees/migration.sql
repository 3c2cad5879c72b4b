CREATE TABLE "Guarantee" (
    "id" UUID NOT NULL PRIMARY KEY,
    "guarantorId" UUID NOT NULL,
    "applicantId" UUID,
    "beneficiaryId" UUID,
    "revision" INTEGER NOT NULL,
    "snapshot" JSON NOT NULL,
    "requestStatus" TEXT NOT NULL,
    "status" TEXT,
    "applicantRef" TEXT,
    "issuerRef" TEXT,
    "expiryDate" TEXT,
    "verificationCode" TEXT NOT NULL,
    "sealedHash" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "dueAt" TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX "Guarantee_verificationCode_key" ON "Guarantee"("verificationCode");
CREATE INDEX "Guarantee_guarantorId_createdAt_idx" ON "Guarantee"("guarantorId", "createdAt");
CREATE INDEX "Guarantee_applicantId_createdAt_idx" ON "Guarantee"("applicantId", "createdAt");
CREATE INDEX "Guarantee_beneficiaryId_createdAt_idx" ON "Guarantee"("beneficiaryId", "createdAt");
CREATE INDEX "Guarantee_issuerRef_idx" ON "Guarantee"("issuerRef");
CREATE INDEX "Guarantee_applicantRef_idx" ON "Guarantee"("applicantRef");
CREATE INDEX "Guarantee_sealedHash_idx" ON "Guarantee"("sealedHash");
CREATE INDEX "Guarantee_dueAt_idx" ON "Guarantee"("dueAt");

CREATE TABLE "Paper" (
    "guaranteeId" UUID NOT NULL,
    "hash" TEXT NOT NULL,
    "content" JSON NOT NULL,
    PRIMARY KEY ("guaranteeId", "hash")
);

CREATE TABLE "Connection" (
    "id" UUID NOT NULL PRIMARY KEY,
    "applicantId" UUID NOT NULL,
    "guarantorId" UUID NOT NULL,
    "status" TEXT NOT NULL,
    "customerId" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "Connection_applicantId_idx" ON "Connection"("applicantId");
CREATE INDEX "Connection_guarantorId_idx" ON "Connection"("guarantorId");

CREATE TABLE "AddressBookEntry" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL,
    "party" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "AddressBookEntry_organizationId_idx" ON "AddressBookEntry"("organizationId");

CREATE TABLE "Notification" (
    "id" UUID NOT NULL PRIMARY KEY,
    "position" BIGSERIAL NOT NULL,
    "organizationId" UUID NOT NULL,
    "role" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "notice" JSON NOT NULL,
    "status" TEXT NOT NULL DEFAULT 'new',
    "reason" TEXT
);
CREATE INDEX "Notification_organizationId_role_status_position_idx" ON "Notification"("organizationId", "role", "status", "position");

ALTER TABLE "Webhook"
    ADD COLUMN "channel" TEXT NOT NULL DEFAULT 'sign',
    ADD COLUMN "contentType" TEXT NOT NULL DEFAULT 'application/json';
