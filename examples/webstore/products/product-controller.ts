import { Router } from 'express';
import {
  type Binding,
  getBindingResult,
  operation,
  ResponseStatusException,
  UploadedFile,
} from 'express-databinder';
import { onViolation } from '../database/violations';
import { ById, mustExist } from '../http/by-id';
import {
  Product,
  ProductChanges,
  ProductPage,
  ProductSearch,
  ProductView,
  STOCK_RULE,
} from './product';
import { ImageView, mediaTypeOf, ProductImage } from './product-image';
import type { ProductRepository } from './product-repository';
import { rejectStock, stockRule } from './stock-rule';

// Tighter than the defaults, as the form is one image. ProductImage has the store's rule on size.
const UPLOAD_LIMITS = { fileBytes: 5 * 1024 * 1024, files: 1, formKeys: 10, depth: 1 };

/** The routes for products and their images. */
export function productController(binding: Binding, products: ProductRepository): Router {
  const { body, form, params, query, responds } = binding.controller({
    initBinder(binder) {
      binder.addValidators(stockRule);
    },
  });
  const exists = mustExist(products);
  const router = Router();

  router.use(operation({ tags: ['Products'] }));
  router.use('/:id', operation({ responses: { 404: 'There is no such product.' } }));

  router.get(
    '/',
    operation({ operationId: 'listProducts', summary: 'Search the products' }),
    query(ProductSearch),
    responds({ 200: ProductPage }),
    async (req, res) => {
      res.json(await products.search(req.query));
    },
  );

  router.post(
    '/',
    operation({ operationId: 'createProduct', summary: 'Add a product', description: STOCK_RULE }),
    body(Product),
    responds({ 201: ProductView }),
    async (req, res) => {
      const product = await products.create(req.body);
      res.status(201).location(`${req.baseUrl}/${product.id}`).json(product);
    },
  );

  router.get(
    '/:id',
    operation({ operationId: 'getProduct', summary: 'Show a product' }),
    params(ById),
    exists,
    responds({ 200: ProductView }),
    async (req, res) => {
      res.json((await products.find(req.params.id))!);
    },
  );

  router.patch(
    '/:id',
    operation({
      operationId: 'updateProduct',
      summary: 'Change a product',
      description: STOCK_RULE,
    }),
    params(ById),
    body(ProductChanges, { onto: (req) => products.find(req.params.id), unknownFields: 'reject' }),
    responds({ 200: ProductView }),
    async (req, res) => {
      const fields = getBindingResult(req).getUpdatedFields();
      res.json(await products.update(req.params.id, req.body, fields));
    },
  );

  router.get(
    '/:id/image',
    operation({ operationId: 'getProductImage', summary: "Download a product's image" }),
    params(ById),
    responds({ 200: UploadedFile, 404: 'There is no such product, or it has no image.' }),
    async (req, res) => {
      const image = await products.findImage(req.params.id);
      if (!image) throw new ResponseStatusException(404);
      res.type(image.mediaType).send(image.content);
    },
  );

  router.post(
    '/:id/image',
    operation({ operationId: 'setProductImage', summary: "Upload a product's image" }),
    params(ById),
    exists,
    form(ProductImage, { limits: UPLOAD_LIMITS }),
    responds({ 201: ImageView }),
    async (req, res) => {
      // Neither the file's name nor the type that the client gave is kept.
      const { image } = req.body;
      const mediaType = mediaTypeOf(image)!;
      await products.saveImage(req.params.id, { mediaType, content: image.buffer });
      const url = `${req.baseUrl}/${req.params.id}/image`;
      res.status(201).location(url).json({ url, mediaType, size: image.size });
    },
  );

  router.use(onViolation('stock_limit', rejectStock));
  return router;
}
