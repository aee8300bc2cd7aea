declare module 'swagger-client' {
  interface Call {
    spec: object;
    operationId: string;
    parameters?: object;
    requestBody?: unknown;
    requestContentType?: string;
    securities?: object;
  }

  const SwaggerClient: {
    resolve(options: { url: string }): Promise<{ spec: object; errors: unknown[] }>;
    execute(call: Call): Promise<{ status: number; body: unknown }>;
  };
  export default SwaggerClient;
}
