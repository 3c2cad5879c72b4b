ALTER TABLE "Upload" ADD COLUMN "format" TEXT;

ALTER TABLE "Dossier" ADD COLUMN "renewAt" TIMESTAMPTZ(3);
CREATE INDEX "Dossier_renewAt_idx" ON "Dossier"("renewAt");

ALTER TABLE "Guarantee"
    ADD COLUMN "renewAt" TIMESTAMPTZ(3),
    ADD COLUMN "renewedHashes" TEXT[];
CREATE INDEX "Guarantee_renewAt_idx" ON "Guarantee"("renewAt");
CREATE INDEX "Guarantee_renewedHashes_idx" ON "Guarantee" USING GIN ("renewedHashes");
