topic: Documents
about: Files move through signed links, which take no token and expire. Use a link exactly as it was given, from a page of any origin if need be.

operations:
  - route: PUT /media/uploads/{id}/{name}
    id: uploadDocument
    summary: Upload a document
    description: >
      The link comes from initialize. Send the file as it is, with any media type. It can be replaced until the
      request is created, and a link takes 20 files at most. The `ETag` is its MD5, which the signed application repeats.
    path: {id: uuid The request., name: statute|additional_document}
    filters: [Link]
    upload: true
    data: StoredFile
    failures: [400, 403, 404, 409, 413, 422, 500, 503]
  - route: GET /media/documents/{id}
    id: downloadDocument
    summary: Download a document
    description: The link comes from `urgent.documents` or `signed_content`. The bytes are those that were sent.
    filters: [Link]
    file: application/octet-stream
    failures: [403, 404, 500, 503]

filters:
  Link:
    expires: integer Unix time.
    signature: string

records:
  StoredFile:
    fields: {sha256: string, md5: string, size: integer In bytes.}
